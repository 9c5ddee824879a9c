import { Earth, Keyboard, Settings, SunMoon } from 'lucide-react';
import type { ReactElement } from 'react';
import { JobsButton } from '../jobs/JobsPopover';
import { openDialog } from '../state/dialogs';
import { toggleGlobe, useMapAndGlobe } from '../state/globeVisibility';
import { toggleTheme } from '../state/preferences';
import { useView } from '../state/view';
import { IconButton } from '../ui/IconButton';

export function AppTools(): ReactElement {
  const { hasGlobe } = useMapAndGlobe();
  const isOnRuns = useView((view) => view.screen === 'runs');
  return (
    <div className="app-tools" role="group" aria-label="Window">
      <JobsButton />
      {isOnRuns && (
        <IconButton
          icon={Earth}
          label={hasGlobe ? 'Hide the globe' : 'Show the globe'}
          shortcut="G"
          onClick={toggleGlobe}
        />
      )}
      <IconButton icon={SunMoon} label="Light or dark" shortcut="T" onClick={toggleTheme} />
      <IconButton
        icon={Keyboard}
        label="Keys"
        shortcut="?"
        onClick={() => openDialog({ kind: 'keys' })}
      />
      <IconButton
        icon={Settings}
        label="Settings"
        onClick={() => openDialog({ kind: 'settings' })}
      />
    </div>
  );
}

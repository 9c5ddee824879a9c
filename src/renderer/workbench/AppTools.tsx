import { Earth, Keyboard, Settings, SunMoon } from 'lucide-react';
import type { ReactElement } from 'react';
import { JobsButton } from '../jobs/JobsPopover';
import { openDialog } from '../state/dialogs';
import { usePreferences } from '../state/preferences';
import { useView } from '../state/view';
import { IconButton } from '../ui/IconButton';
import { toggleGlobe, toggleTheme } from './useWindowKeys';

export function AppTools(): ReactElement {
  const isGlobeHidden = usePreferences((preferences) => preferences.isGlobeHidden);
  const hasGlobe = useView((view) => view.screen === 'runs');
  return (
    <div className="app-tools" role="group" aria-label="Window">
      <JobsButton />
      {hasGlobe && (
        <IconButton
          icon={Earth}
          label={isGlobeHidden ? 'Show the globe' : 'Hide the globe'}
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

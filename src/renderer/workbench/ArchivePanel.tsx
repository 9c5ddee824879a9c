import { Satellite } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import iconUrl from '../../../resources/icon.svg';
import { openDialog } from '../state/dialogs';
import { showScreen, useView, type Screen } from '../state/view';
import { IconButton } from '../ui/IconButton';
import { Panel } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';

const SCREENS: Record<Screen, string> = { runs: 'Runs', experiments: 'Experiments' };

interface ArchivePanelProps {
  title: string;
  tools: ReactNode;
  children: ReactNode;
}

/** Holds the list at the left of either screen, under the switch between the screens. */
export function ArchivePanel({ title, tools, children }: ArchivePanelProps): ReactElement {
  const screen = useView((view) => view.screen);
  const heading = (
    <h1 className="brand">
      <img src={iconUrl} alt="" width={18} height={18} />
      Pelorus
    </h1>
  );
  return (
    <Panel title={title} heading={heading} tools={tools}>
      <div className="fill archive">
        <div className="screen-switch">
          <Segmented label="Screen" choices={SCREENS} value={screen} onChoose={showScreen} />
          <IconButton
            icon={Satellite}
            label="Plan the sky"
            shortcut="S"
            onClick={() => openDialog({ kind: 'plan-sky' })}
          />
        </div>
        {children}
      </div>
    </Panel>
  );
}

import { Satellite, Earth, Keyboard, Settings, SunMoon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import iconUrl from '../../../resources/icon.svg';
import { api } from '../api/client';
import { JobsButton } from '../jobs/JobsPopover';
import { openDialog } from '../state/dialogs';
import { toggleGlobe, useMapAndGlobe } from '../state/globeVisibility';
import { showFailure } from '../state/notices';
import { toggleTheme } from '../state/preferences';
import { showScreen, useView, type Screen } from '../state/view';
import { useWorkspace } from '../state/workspace';
import { IconButton } from '../ui/buttons';
import { Segmented } from '../ui/choices';
import { Panel, Placeholder } from './Panel';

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

function RepairButton(): ReactElement {
  return (
    <button className="button primary" onClick={() => openDialog({ kind: 'repair' })}>
      Repair…
    </button>
  );
}

interface UnopenedProps {
  subject: 'archive' | 'run' | 'experiment';
  failure: string;
}

/** Stands in for what could not be opened, and offers a repair if the archive is damaged. */
export function Unopened({ subject, failure }: UnopenedProps): ReactElement {
  const damage = useWorkspace(({ health }) => health?.damage);
  return (
    <Placeholder title={`The ${subject} could not be opened`}>
      {subject === 'archive' && damage ? damage : failure}
      {damage && <RepairButton />}
    </Placeholder>
  );
}

/** Lists damaged runs and experiments, and says why nothing could be saved at launch. */
export function ArchiveTroubles(): ReactElement | null {
  const health = useWorkspace((workspace) => workspace.health);
  if (!health) return null;
  const damaged = [
    ...health.damagedRuns.map((id) => ({
      name: `Run ${id}`,
      remove: () => void api.trashRun(id).catch(showFailure),
    })),
    ...health.damagedExperiments.map((id) => ({
      name: `Experiment ${id}`,
      remove: () =>
        openDialog({ kind: 'delete-experiment', experiment: { id, name: `Experiment ${id}` } }),
    })),
  ];
  return (
    <>
      {health.launchFailure && <p className="run-trouble poor">Note: {health.launchFailure}.</p>}
      {health.damage && (
        <p className="run-trouble poor" title={health.damage}>
          The archive is damaged.
          <RepairButton />
        </p>
      )}
      {damaged.map(({ name, remove }) => (
        <p key={name} className="run-trouble poor">
          {name} is damaged.
          <button className="button" aria-label={`Delete ${name}`} onClick={remove}>
            Delete
          </button>
        </p>
      ))}
    </>
  );
}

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

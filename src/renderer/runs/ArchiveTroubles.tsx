import type { ReactElement } from 'react';
import { api } from '../api/client';
import { openDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';
import { useWorkspace } from '../state/workspace';
import { Placeholder } from '../ui/Placeholder';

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

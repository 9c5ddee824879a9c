import type { ReactElement } from 'react';
import { api } from '../api/client';
import { showFailure } from '../state/notices';
import { useWorkspace } from '../state/workspace';

/** What the list cannot show, and why nothing could be saved. */
export function ArchiveTroubles(): ReactElement | null {
  const health = useWorkspace((workspace) => workspace.health);
  if (!health) return null;
  const damaged = [
    ...health.damagedRuns.map((id) => ({ name: `Run ${id}`, remove: () => api.trashRun(id) })),
    ...health.damagedExperiments.map((id) => ({
      name: `Experiment ${id}`,
      remove: () => api.deleteExperiment(id),
    })),
  ];
  return (
    <>
      {health.launchFailure && <p className="run-trouble poor">Note: {health.launchFailure}.</p>}
      {damaged.map(({ name, remove }) => (
        <p key={name} className="run-trouble poor">
          {name} is damaged.
          <button
            className="button"
            aria-label={`Delete ${name}`}
            onClick={() => void remove().catch(showFailure)}
          >
            Delete
          </button>
        </p>
      ))}
    </>
  );
}

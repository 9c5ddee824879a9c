import { ArrowLeft } from 'lucide-react';
import type { ReactElement } from 'react';
import { originOf } from '../runs/originOf';
import { showExperiment } from '../state/experiments';
import { summaryOf, useWorkspace } from '../state/workspace';

/** Names the run that the panels show, and leads back from a trial to its experiment. */
export function RunBar(): ReactElement | null {
  const run = useWorkspace(({ replay, runs }) => replay && summaryOf(replay, runs));
  if (!run) return null;
  const { id, name, trial } = run;
  return (
    <div className="run-bar">
      <p title={name}>
        <strong>{name}</strong>{' '}
        <span className="muted">
          Run {id} · {originOf(run)}
          {trial && ` · a trial of experiment ${trial.experimentId}`}
        </span>
      </p>
      {trial && (
        <button className="button" onClick={() => showExperiment({ id: trial.experimentId })}>
          <ArrowLeft size={14} aria-hidden />
          Back to the experiment
        </button>
      )}
    </div>
  );
}

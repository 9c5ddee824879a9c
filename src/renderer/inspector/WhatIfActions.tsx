import type { ReactElement } from 'react';
import { describeWhatIf, scenarioUnder, type WhatIf } from '@shared/insight/whatIf';
import { LIMITS } from '@shared/limits';
import { api } from '../api/client';
import { JobProgress } from '../jobs/JobProgress';
import { useJob } from '../jobs/useJob';
import type { ReplayProps } from '../state/replay';
import { setView } from '../state/view';
import { summaryOf } from '../state/workspace';
import { Problem } from '../ui/Dialog';

/**
 * Flies the same seed and filters under the changed sky. It has one height whatever it shows, as a
 * panel that is scrolled would otherwise shift the switches above it.
 */
export function WhatIfActions({ replay, whatIf }: ReplayProps & { whatIf: WhatIf }): ReactElement {
  const { run } = replay;
  const job = useJob();
  const changes = describeWhatIf(run, whatIf);
  if (changes === '' && !job.progress) {
    return (
      <div className="what-if-actions">
        <p className="muted">Untick a satellite, or move the mask.</p>
      </div>
    );
  }

  const reset = (): void => setView({ whatIf: null });
  const { scenario } = run;
  if (!scenario) {
    return (
      <div className="what-if-actions">
        <p className="muted">Only the geometry changes: real measurements cannot be made again.</p>
        <button className="button" onClick={reset}>
          Reset
        </button>
      </div>
    );
  }

  const start = (): void => {
    const name = `${summaryOf(replay).name}, ${changes}`.slice(0, LIMITS.nameLength);
    const filters = run.solutions.map(({ filter }) => filter);
    job.start(api.startRun({ scenario: scenarioUnder(scenario, whatIf), filters, name }));
  };
  return (
    <div className="what-if-actions">
      {job.progress ? (
        <JobProgress {...job.progress} />
      ) : (
        <button className="button primary" title={`Run it: ${changes}`} onClick={start}>
          Run it: {changes}
        </button>
      )}
      {/* As two elements, the second click of a double click on Cancel does not reach Reset. */}
      <button
        key={job.progress ? 'cancel' : 'reset'}
        className="button"
        onClick={job.progress ? job.cancel : reset}
      >
        {job.progress ? 'Cancel' : 'Reset'}
      </button>
      <Problem text={job.failure} />
    </div>
  );
}

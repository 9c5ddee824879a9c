import type { ReactElement } from 'react';
import type { Progress } from '@shared/api';

/** Until a job has got anywhere, its bar shows only that it is busy. */
export function JobProgress({ stage, fraction }: Progress): ReactElement {
  return (
    <label className="job-progress" title={stage}>
      <span>{stage}</span>
      <progress value={fraction > 0 ? fraction : undefined} />
    </label>
  );
}

import type { ReactElement } from 'react';
import type { Progress } from '@shared/api';

/** The bar is indeterminate until the job has reported some progress. */
export function JobProgress({ stage, fraction }: Progress): ReactElement {
  return (
    <label className="job-progress" title={stage}>
      <span>{stage}</span>
      <progress value={fraction > 0 ? fraction : undefined} />
    </label>
  );
}

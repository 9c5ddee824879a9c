import type { ReactElement } from 'react';
import type { Progress } from '@shared/api';

export function JobProgress({ stage, fraction }: Progress): ReactElement {
  return (
    <label className="job-progress">
      {stage}
      <progress value={fraction} />
    </label>
  );
}

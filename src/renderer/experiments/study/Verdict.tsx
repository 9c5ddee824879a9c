import type { ReactElement } from 'react';

/** The sign between a printed figure and ours. */
export function Verdict({ isReproduced }: { isReproduced: boolean }): ReactElement {
  return (
    <span
      className="verdict"
      role="img"
      aria-label={isReproduced ? 'reproduced by' : 'not reproduced by'}
    >
      {isReproduced ? '≈' : '≠'}
    </span>
  );
}

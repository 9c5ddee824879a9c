import type { ReactElement } from 'react';
import type { SolutionSpread } from '@shared/experiments/spread';

/** The measures leave those epochs out, which can flatter them. */
export function NoFixNote({ solution }: { solution: SolutionSpread }): ReactElement | null {
  if (!solution.epochsWithoutFix) return null;
  return <small>no fix at {Math.ceil(solution.epochsWithoutFix)} epochs</small>;
}

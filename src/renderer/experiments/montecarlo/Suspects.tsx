import type { ReactElement } from 'react';
import type { SolutionSpread } from '@shared/experiments/spread';
import { counted, listed, sourceName } from '@shared/format';
import { solutionColor } from '@shared/view/colors';
import { Swatch } from '../../ui/Swatch';

interface SuspectsProps {
  solutions: SolutionSpread[];
  trials: number;
}

/** The sources that each filter shut out, and how often. */
export function Suspects({ solutions, trials }: SuspectsProps): ReactElement | null {
  const lines = solutions.flatMap(({ filter, suspects = [] }, index) => {
    if (suspects.length === 0) return [];
    const counts = suspects.map((each) => `${sourceName(each.source)} in ${each.trials}`);
    return (
      <li key={index}>
        <Swatch color={solutionColor(index)} />
        Of {counted(trials, 'trial')}, {filter} shut out {listed(counts, 'and')}.
      </li>
    );
  });
  if (lines.length === 0) return null;
  return (
    <ul className="suspects" aria-label="Sources shut out">
      {lines}
    </ul>
  );
}

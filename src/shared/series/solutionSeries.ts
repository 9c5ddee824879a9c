/** What the plots of solutions share: their series, and a note on those that lack the data. */
import { listed } from '../format';
import type { NedAxis } from '../run/estimationErrors';
import { hasCovariance, type CovarianceColumns } from '../run/solution';
import { hasReference, type ShownSolution } from '../view/shownSolution';
import type { Series } from './plot';

const VARIANCES = { north: 'northNorth', east: 'eastEast', down: 'downDown' } as const;
export const AXIS_TITLES = { north: 'North', east: 'East', down: 'Down' };

export function hasValues(values: Float64Array): boolean {
  return values.some(Number.isFinite);
}

export function lineOf({ label, color, timeS }: ShownSolution, values: Float64Array): Series {
  return { label, color, style: 'line', x: timeS, values };
}

/** The band of ±2σ along an axis. There is none if the solution does not state that σ. */
export function bandOf(
  shown: ShownSolution,
  covariance: CovarianceColumns,
  axis: NedAxis,
): Series[] {
  const variances = covariance[VARIANCES[axis]];
  if (!hasValues(variances)) return [];
  const values = variances.map((variance) => 2 * Math.sqrt(variance));
  return [
    { ...lineOf(shown, values), label: `${shown.label} 2σ`, shortLabel: '2σ', style: 'band' },
  ];
}

/** Each tells whether a solution has something. The key is the word for it in a note. */
const NEEDS = {
  reference: (shown: ShownSolution) => hasReference(shown) && hasValues(shown.reference.latRad),
  heights: ({ solution }: ShownSolution) => hasValues(solution.track.heightM),
  'reference heights': ({ reference }: ShownSolution) => hasValues(reference.heightM),
  velocity: ({ solution }: ShownSolution) => hasValues(solution.track.velocityNorthMps),
  σ: ({ solution }: ShownSolution) => hasCovariance(solution),
  innovations: ({ solution }: ShownSolution) => solution.innovations !== undefined,
};

export type Need = keyof typeof NEEDS;

/** A vertical or a 3-D error needs heights of both the solution and its reference. */
export const VERTICAL_ERROR_NEEDS: readonly Need[] = ['reference', 'heights', 'reference heights'];

export function solutionsWith(
  solutions: readonly ShownSolution[],
  ...needs: Need[]
): ShownSolution[] {
  return solutions.filter((shown) => needs.every((need) => NEEDS[need](shown)));
}

/** Names each solution that lacks something, under the first of `needs` that it lacks. */
export function lackNote(solutions: readonly ShownSolution[], ...needs: Need[]): string {
  const sentenceOn = (labels: string[], lack: Need | 'isReference'): string => {
    if (lack === 'reference heights') return 'The reference has no heights.';
    return lack === 'isReference'
      ? `${listed(labels, 'and')} is the reference.`
      : `${listed(labels, 'and')} ${labels.length > 1 ? 'have' : 'has'} no ${lack}.`;
  };
  const byLack = Map.groupBy(solutions, (shown) => {
    const lack = needs.find((need) => !NEEDS[need](shown));
    const isReference = shown.solution.name === shown.source.referenceSolution;
    return lack === 'reference' && isReference ? 'isReference' : lack;
  });
  const sentences = [...byLack].flatMap(([lack, lacking]) => {
    const labels = lacking.map(({ label }) => label);
    return lack ? [sentenceOn(labels, lack)] : [];
  });
  return sentences.join(' ');
}

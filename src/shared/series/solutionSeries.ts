/** A solution's columns as series, in its own colour. */
import type { NedAxis } from '../run/estimationErrors';
import type { ShownSolution } from '../view/shownSolution';
import type { CovarianceColumns } from '../run/solution';
import type { Series } from './plot';

const VARIANCES = { north: 'northNorth', east: 'eastEast', down: 'downDown' } as const;
export const AXIS_TITLES = { north: 'North', east: 'East', down: 'Down' };

export function lineOf({ label, color }: ShownSolution, values: Float64Array): Series {
  return { label, color, style: 'line', values };
}

export function bandOf(
  { label, color }: ShownSolution,
  covariance: CovarianceColumns,
  axis: NedAxis,
): Series {
  const values = covariance[VARIANCES[axis]].map((variance) => 2 * Math.sqrt(variance));
  return { label: `${label} 2σ`, color, style: 'band', values };
}

/** The empirical cumulative distribution of each solution's position error. */
import { distance, figures } from '../format';
import { interpolatedQuantile } from '../numbers';
import { lengthAt, type NedColumns } from '../run/estimationErrors';
import type { ShownSolution } from '../view/shownSolution';
import { spansDecades, widened } from './axes';
import type { Axis, Plot, Series } from './plot';
import { lackNote, solutionsWith, VERTICAL_ERROR_NEEDS, type Need } from './solutionSeries';

export const ERROR_COMPONENTS = { horizontal: 'Horizontal', vertical: 'Vertical', spatial: '3-D' };

export type ErrorComponent = keyof typeof ERROR_COMPONENTS;

const SIZE_AT: Record<ErrorComponent, (errorsM: NedColumns, row: number) => number> = {
  horizontal: ({ north, east }, row) => Math.sqrt(north[row] ** 2 + east[row] ** 2),
  vertical: ({ down }, row) => Math.abs(down[row]),
  spatial: lengthAt,
};

/** The horizontal errors at these levels are CEP50 and CEP95. */
const LEVELS_PERCENT = [50, 95];
/** A logarithmic axis has no place for an error of 0, and starts here at the lowest. */
const MIN_AXIS_ERROR_M = 1e-4;
/** A larger error is that of a solution that has left the Earth, and is beyond the axis. */
const MAX_AXIS_ERROR_M = 1e8;

/**
 * Of n errors in rising order, number i (from 0) is drawn at i / (n − 1). The line between them is
 * then the interpolation between order statistics by which CEP50 and CEP95 are defined.
 */
export function errorDistributionPlot(
  solutions: readonly ShownSolution[],
  component: ErrorComponent,
): Plot {
  const needs: readonly Need[] = component === 'horizontal' ? ['reference'] : VERTICAL_ERROR_NEEDS;
  const curves = solutionsWith(solutions, ...needs).flatMap((shown): Series[] => {
    const { label, color, timeS, errors } = shown;
    const sizesM = timeS.map((_, row) => SIZE_AT[component](errors.positionM, row));
    const ascendingM = sizesM.filter(Number.isFinite).sort();
    if (ascendingM.length === 0) return [];
    const x = ascendingM.length > 1 ? ascendingM : Float64Array.of(ascendingM[0], ascendingM[0]);
    const values = x.map((_, rank) => (100 * rank) / (x.length - 1));
    return [{ label, color, style: 'line', x, values }];
  });
  const name = `${ERROR_COMPONENTS[component]} error`;
  return {
    title: `${name}, cumulative`,
    unit: '%',
    x: { label: `${name}, m`, ...errorAxis(curves) },
    y: { range: [0, 100], ticks: [0, 25, 50, 75, 95] },
    series: curves.flatMap((curve) => [curve, levelMarks(curve)]),
    limits: { values: LEVELS_PERCENT, color: 'muted' },
    note: lackNote(solutions, ...needs),
    describe: ({ label, x, values }, row) =>
      `${label}: ${figures(values[row])} % within ${distance(x[row])}`,
  };
}

function levelMarks(curve: Series): Series {
  const values = Float64Array.from(LEVELS_PERCENT);
  const x = values.map((percent) => interpolatedQuantile(curve.x, percent / 100));
  return { ...curve, style: 'dots', x, values };
}

/** The axis is logarithmic if a linear one would press the best solution's median against 0. */
function errorAxis(curves: readonly Series[]): Axis {
  const smallestAt = (share: number): number =>
    Math.max(MIN_AXIS_ERROR_M, Math.min(...curves.map(({ x }) => interpolatedQuantile(x, share))));
  const maxM = Math.min(MAX_AXIS_ERROR_M, Math.max(0, ...curves.map(({ x }) => x[x.length - 1])));
  if (!spansDecades([smallestAt(0.5), maxM])) return { range: [0, 1.02 * maxM || 1] };
  return { isLogarithmic: true, range: widened([smallestAt(0.01), maxM], 0.02, true) };
}

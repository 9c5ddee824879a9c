import { lengthAt, type NedAxis } from '../run/estimationErrors';
import { NED_AXES } from '../run/estimationErrors';
import type { ShownSolution } from '../run/shownSolution';
import type { States } from '../run/track';
import { categoryColor } from './colors';
import type { Plot, PlotSubject, Series } from './plot';

const VARIANCES = { north: 'northNorth', east: 'eastEast', down: 'downDown' } as const;
const AXIS_TITLES = { north: 'North', east: 'East', down: 'Down' };

export function lineOf({ label, color }: ShownSolution, values: Float64Array): Series {
  return { label, color, style: 'line', values };
}

/** How far each solution is from the truth, in three dimensions. */
export function errorSizePlot({ solutions }: PlotSubject): Plot {
  const series = solutions.map((shown) => lineOf(shown, errorSizesM(shown)));
  return { title: 'Position error', unit: 'm', isFromZero: true, series };
}

export function errorSizesM({ errors: { positionM } }: ShownSolution): Float64Array {
  return positionM.north.map((_, epoch) => lengthAt(positionM, epoch));
}

/** Each solution's error inside its band of ±2σ. */
export function errorPlot(
  { solutions }: PlotSubject,
  kind: 'position' | 'velocity',
  axis: NedAxis,
): Plot {
  const isPosition = kind === 'position';
  const series = solutions.flatMap((shown): Series[] => {
    const { solution, errors, color, label } = shown;
    const covariance = isPosition
      ? solution.positionCovarianceM2
      : solution.velocityCovarianceM2ps2;
    const band = covariance[VARIANCES[axis]].map((variance) => 2 * Math.sqrt(variance));
    return [
      lineOf(shown, (isPosition ? errors.positionM : errors.velocityMps)[axis]),
      { label: `${label} 2σ`, color, style: 'band', values: band },
    ];
  });
  const title = `${AXIS_TITLES[axis]} ${isPosition ? 'error' : 'velocity error'}`;
  return { title, unit: isPosition ? 'm' : 'm/s', series };
}

/** A quantity as it was, and as each solution estimated it. */
export function statePlot(
  { run, solutions }: PlotSubject,
  title: string,
  unit: string,
  read: (states: States) => Float64Array,
): Plot {
  const truth: Series = {
    label: 'true',
    color: 'text',
    style: 'line',
    values: read(run.truth.states),
  };
  const estimates = solutions.flatMap((shown): Series[] => {
    const estimate = lineOf(shown, read(shown.solution.states));
    if (shown.source === run) return [estimate];
    return [
      estimate,
      { ...lineOf(shown, read(shown.truth)), label: `${shown.label} true`, style: 'dashed' },
    ];
  });
  return { title, unit, series: [truth, ...estimates] };
}

export function groundSpeedMps({ velocityNorthMps, velocityEastMps }: States): Float64Array {
  return velocityNorthMps.map((northMps, epoch) => Math.hypot(northMps, velocityEastMps[epoch]));
}

/** Each solution's error minus the first's. Within one run, that is the gap between the estimates. */
export function differencePlots({ solutions }: Pick<PlotSubject, 'solutions'>): Plot[] {
  return solutions.slice(1).map(({ label, errors }) => ({
    title: `${label} minus ${solutions[0].label}`,
    unit: 'm',
    series: NED_AXES.map((axis, index) => ({
      label: axis,
      color: categoryColor(index),
      style: 'line',
      values: errors.positionM[axis].map(
        (errorM, epoch) => errorM - solutions[0].errors.positionM[axis][epoch],
      ),
    })),
  }));
}

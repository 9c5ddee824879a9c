/** Plots of how well a filter's model fits: its innovations, their NIS, and the NEES. */
import { chiSquaredBounds } from '../chiSquared';
import { emptyColumn } from '../columns';
import { positionNeesAt } from '../run/estimationErrors';
import { roverOf } from '../run/run';
import { Usage, type InnovationColumns, type MeasurementName } from '../run/solution';
import { toDegrees } from '../units';
import type { ShownSolution } from '../view/shownSolution';
import { BOUNDED_LOGARITHMIC } from './axes';
import type { Plot, PlotSubject, Series } from './plot';
import { seenSatellites } from './skyPlots';
import { hasValues, lackNote, lineOf, solutionsWith } from './solutionSeries';

/** The NIS of one innovation says little, so the plot shows the mean of this many. */
const NIS_WINDOW = 20;
/** A sequential receiver comes back to each source within this many slots. */
const LONGEST_CYCLE = 16;

/** A filter that solves each epoch by itself predicts nothing, and so has no innovations. */
function isLeastSquares({ solution }: ShownSolution): boolean {
  return solution.noFix !== undefined;
}

function pointsOf(shown: ShownSolution, values: Float64Array): Series {
  const lookBackRows = roverOf(shown.source)?.isSequential ? LONGEST_CYCLE : 0;
  return { ...lineOf(shown, values), style: 'points', lookBackRows };
}

/** Whether a solution has an innovation of a kind of measurement at any epoch. */
export function hasInnovationsOf({ solution }: ShownSolution, name: MeasurementName): boolean {
  const columns = solution.innovations?.[name];
  return columns !== undefined && hasValues(columns.value);
}

const SATELLITE_MEASUREMENTS = {
  pseudorange: { title: 'Pseudorange', unit: 'm' },
  pseudorangeRate: { title: 'Pseudorange-rate', unit: 'm/s' },
};

/** There is a plot for each solution, with a series for each satellite. */
export function satelliteInnovationPlots(
  { solutions }: PlotSubject,
  name: keyof typeof SATELLITE_MEASUREMENTS,
): Plot[] {
  const { title, unit } = SATELLITE_MEASUREMENTS[name];
  const plots = solutions
    .filter((shown) => hasInnovationsOf(shown, name))
    .map((shown): Plot => {
      const noun = isLeastSquares(shown) ? 'post-fit residuals' : 'innovations';
      const series = satelliteSeries(shown, name);
      return { title: `${title} ${noun} of ${shown.label}`, unit, series };
    });
  if (plots.length > 0) plots[0].note = lackNote(solutions, 'innovations');
  return plots;
}

/** Rejected innovations are a series apart, which has the largest of each epoch. */
function satelliteSeries(shown: ShownSolution, name: MeasurementName): Series[] {
  const rover = roverOf(shown.source);
  const columns = shown.solution.innovations?.[name];
  if (!rover || !columns) return [];
  const { firstOfEpoch, signal } = rover.observations;
  const { value, usage } = columns;
  const epochs = shown.timeS.length;
  const satellites = seenSatellites(shown.source);
  const accepted = new Map(satellites.map(({ id }) => [id, emptyColumn(epochs)]));
  const acceptedBySignal = rover.signals.map(({ satellite }) => accepted.get(satellite));
  const rejected = emptyColumn(epochs);

  for (let epoch = 0; epoch < epochs; epoch++) {
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      if (usage[row] !== Usage.rejected) {
        const values = acceptedBySignal[signal[row]];
        if (values) values[epoch] = value[row];
      } else if (!(Math.abs(rejected[epoch]) > Math.abs(value[row]))) {
        rejected[epoch] = value[row];
      }
    }
  }
  const series = satellites.flatMap(({ id, color }): Series[] => {
    const values = accepted.get(id);
    return values && hasValues(values) ? [{ ...pointsOf(shown, values), label: id, color }] : [];
  });
  if (!hasValues(rejected)) return series;
  const look = { label: 'rejected', color: 'text', style: 'crosses' } as const;
  return [...series, { ...pointsOf(shown, rejected), ...look }];
}

const SENSORS = {
  altitude: { title: 'Altimeter innovations', unit: 'm', toUnit: (valueM: number) => valueM },
  turnRate: { title: 'Gyro innovations', unit: '°/s', toUnit: toDegrees },
};

/** One plot has the innovations of a sensor for all the solutions that read it. */
export function sensorInnovationPlot({ solutions }: PlotSubject, name: keyof typeof SENSORS): Plot {
  const { title, unit, toUnit } = SENSORS[name];
  const series = solutions.flatMap((shown): Series[] => {
    const columns = shown.solution.innovations?.[name];
    if (!columns) return [];
    const where = (isRejected: boolean): Series => {
      const values = columns.value.map((value, epoch) =>
        (columns.usage[epoch] === Usage.rejected) === isRejected ? toUnit(value) : NaN,
      );
      return pointsOf(shown, values);
    };
    const label = isLeastSquares(shown) ? `${shown.label} (post-fit residuals)` : shown.label;
    const accepted: Series = { ...where(false), label };
    const rejected: Series = { ...where(true), label: `${shown.label} rejected`, style: 'crosses' };
    return [accepted, rejected].filter(({ values }) => hasValues(values));
  });
  return { title, unit, series, note: lackNote(solutions, 'innovations') };
}

/**
 * The mean of the normalised innovation squared, ν²/S, over the latest measurements that were used.
 */
function meanNis({ source, solution }: ShownSolution): Float64Array {
  const means = emptyColumn(solution.timeS.length);
  const firstOfEpoch = roverOf(source)?.observations.firstOfEpoch;
  if (!firstOfEpoch || !solution.innovations) return means;
  const { pseudorange, pseudorangeRate, altitude, turnRate } = solution.innovations;
  const latest = new Float64Array(NIS_WINDOW);
  let usedCount = 0;
  const add = (columns: InnovationColumns | undefined, row: number): void => {
    if (columns?.usage[row] !== Usage.used) return;
    latest[usedCount++ % NIS_WINDOW] = columns.value[row] ** 2 / columns.variance[row];
  };

  const endS = solution.divergence?.timeS ?? Infinity;
  for (let epoch = 0; solution.timeS[epoch] < endS; epoch++) {
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      add(pseudorange, row);
      add(pseudorangeRate, row);
    }
    add(altitude, epoch);
    add(turnRate, epoch);
    if (usedCount < NIS_WINDOW) continue;
    means[epoch] = latest.reduce((sum, each) => sum + each) / NIS_WINDOW;
  }
  return means;
}

export function nisPlot({ solutions }: PlotSubject): Plot {
  return {
    title: `NIS, mean of the last ${NIS_WINDOW}`,
    unit: '',
    y: BOUNDED_LOGARITHMIC,
    series: solutionsWith(solutions, 'innovations').map((shown) => lineOf(shown, meanNis(shown))),
    limits: {
      label: '95 % of χ²',
      values: chiSquaredBounds(NIS_WINDOW).map((bound) => bound / NIS_WINDOW),
    },
    note: lackNote(solutions, 'innovations'),
  };
}

function positionNees({ errors: { positionM }, solution }: ShownSolution): Float64Array {
  return positionM.north.map((_, k) => positionNeesAt(positionM, solution.positionCovarianceM2, k));
}

export function neesPlot({ solutions }: PlotSubject): Plot {
  const testable = solutionsWith(solutions, 'reference', 'σ');
  return {
    title: 'NEES of position',
    unit: '',
    y: BOUNDED_LOGARITHMIC,
    series: testable.map((shown) => lineOf(shown, positionNees(shown))),
    limits: { label: '95 % of χ²', values: chiSquaredBounds(3) },
    note: lackNote(solutions, 'reference', 'σ'),
  };
}

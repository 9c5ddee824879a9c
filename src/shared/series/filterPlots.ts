import { chiSquaredBounds } from '../chiSquared';
import { emptyColumn } from '../columns';
import { positionNeesAt } from '../run/estimationErrors';
import { hasAltimeter } from '../run/run';
import { hasReference, type ShownSolution } from '../view/shownSolution';
import { Usage, UNSMOOTHED } from '../run/solution';
import { isModeColumn } from './modePlots';
import type { Plot, PlotSubject } from './plot';
import { lineOf } from './solutionSeries';

/** One residual's NIS says little, so it is averaged over this many. */
const NIS_WINDOW = 20;

const ADAPTATION_PLOTS: Partial<Record<string, Omit<Plot, 'series'>>> = {
  performanceIndex: { title: 'Performance index L', unit: '' },
  noiseWeight: { title: 'Weight of the process noise', unit: '', isLogarithmic: true },
  ageWeight: { title: 'Age weight of the covariance', unit: '' },
  [UNSMOOTHED]: { title: 'Left unsmoothed', unit: '' },
  betaNorth: { title: 'Estimated β, north', unit: '1/s' },
  betaEast: { title: 'Estimated β, east', unit: '1/s' },
  betaDown: { title: 'Estimated β, down', unit: '1/s' },
  // The unit of these three is that of the motion's qa or qv.
  qNorth: { title: 'Estimated noise density, north', unit: '' },
  qEast: { title: 'Estimated noise density, east', unit: '' },
  qDown: { title: 'Estimated noise density, down', unit: '' },
  qAltimeter: { title: 'Estimated noise density, altimeter', unit: 'm²/s' },
  qClockBias: { title: 'Estimated noise density, clock bias', unit: 'm²/s' },
  qClockDrift: { title: 'Estimated noise density, clock drift', unit: 'm²/s³' },
};

/** Normalised innovation squared: residual² over its predicted variance. */
function meanNis({ source, solution, align }: ShownSolution): Float64Array {
  const { firstOfEpoch } = source.recording.measurements;
  const { value, variance, fate } = solution.residuals;
  const means = emptyColumn(firstOfEpoch.length - 1);
  const latest = new Float64Array(NIS_WINDOW);
  let used = 0;
  for (let epoch = 0; epoch < means.length && fate[firstOfEpoch[epoch]] !== Usage.none; epoch++) {
    for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
      if (fate[i] === Usage.used) latest[used++ % NIS_WINDOW] = value[i] ** 2 / variance[i];
    }
    if (used >= NIS_WINDOW) means[epoch] = latest.reduce((sum, each) => sum + each) / NIS_WINDOW;
  }
  return align(means);
}

export function nisPlot({ solutions }: PlotSubject): Plot {
  return {
    title: `NIS, mean of the last ${NIS_WINDOW}`,
    unit: '',
    isLogarithmic: true,
    series: solutions.map((shown) => lineOf(shown, meanNis(shown))),
    limits: {
      label: '95 % of χ²',
      values: chiSquaredBounds(NIS_WINDOW).map((bound) => bound / NIS_WINDOW),
    },
  };
}

function positionNees({ errors: { positionM }, solution }: ShownSolution): Float64Array {
  return positionM.north.map((_, k) => positionNeesAt(positionM, solution.positionCovarianceM2, k));
}

export function neesPlot({ solutions }: PlotSubject): Plot {
  return {
    title: 'NEES of position',
    unit: '',
    isLogarithmic: true,
    series: solutions.filter(hasReference).map((shown) => lineOf(shown, positionNees(shown))),
    limits: { label: '95 % of χ²', values: chiSquaredBounds(3) },
  };
}

/** A plot for each column that any adaptation rule recorded, but for those of modes. */
export function adaptationPlots({ solutions }: PlotSubject): Plot[] {
  const names = new Set(solutions.flatMap(({ solution }) => Object.keys(solution.adaptation)));
  if (!solutions.some(({ source }) => hasAltimeter(source))) names.delete('qAltimeter');
  return [...names]
    .filter((name) => !isModeColumn(name))
    .map((name) => ({
      title: name,
      unit: '',
      ...ADAPTATION_PLOTS[name],
      series: solutions
        .filter(({ solution }) => Object.hasOwn(solution.adaptation, name))
        .map((shown) => lineOf(shown, shown.solution.adaptation[name])),
    }));
}

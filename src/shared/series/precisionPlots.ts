/** What can be said of a solution's quality with no truth. */
import { lengthAt, type NedAxis } from '../run/estimationErrors';
import { sigmaAt } from '../run/solution';
import type { Plot, PlotSubject, Series } from './plot';
import { AXIS_TITLES, bandOf, lineOf } from './solutionSeries';

/** In three dimensions. The axis is logarithmic, as a filter starts far less sure than it ends. */
export function sigmaPlot({ solutions }: PlotSubject): Plot {
  const series = solutions.map((shown) => {
    const covarianceM2 = shown.solution.positionCovarianceM2;
    const sigmasM = covarianceM2.northNorth.map((_, epoch) => sigmaAt(covarianceM2, epoch));
    return lineOf(shown, sigmasM);
  });
  return { title: 'Position σ', unit: 'm', isLogarithmic: true, series };
}

/** How far each solution of a station is from its own mean, in three dimensions. */
export function scatterSizePlot({ solutions }: PlotSubject): Plot {
  const series = solutions.flatMap((shown): Series[] => {
    const { scatterM } = shown;
    if (!scatterM) return [];
    const sizesM = scatterM.north.map((_, epoch) => lengthAt(scatterM, epoch));
    return [lineOf(shown, sizesM)];
  });
  return { title: 'Distance from the mean', unit: 'm', isFromZero: true, series };
}

/** Each solution's offset from its own mean, inside its band of ±2σ. */
export function scatterPlot({ solutions }: PlotSubject, axis: NedAxis): Plot {
  const series = solutions.flatMap((shown): Series[] => {
    const { scatterM, solution } = shown;
    if (!scatterM) return [];
    return [lineOf(shown, scatterM[axis]), bandOf(shown, solution.positionCovarianceM2, axis)];
  });
  return { title: `${AXIS_TITLES[axis]} from the mean`, unit: 'm', series };
}

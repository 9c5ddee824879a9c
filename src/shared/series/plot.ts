import { roundSteps } from '../numbers';
import type { Run } from '../run/run';
import type { ShownSolution } from '../run/shownSolution';
import type { SeriesColor } from './colors';

export interface Series {
  label: string;
  color: SeriesColor;
  /** A `band` spans minus to plus its values. A `bar` is a row of a chart of rows. */
  style: 'line' | 'dashed' | 'points' | 'band' | 'bar';
  /** One for each epoch of the run on show. */
  values: Float64Array;
}

/** What a plot shows, for the window, the search and the report to draw on alike. */
export interface Plot {
  title: string;
  unit: string;
  series: Series[];
  isLogarithmic?: boolean;
  /** A value that does not exist is then larger than any, as the DOP of no fix is. */
  isUnboundedInGaps?: boolean;
  /** Levels that are ruled across the plot. */
  limits?: { label: string; values: number[] };
}

export interface PlotSubject {
  run: Run;
  solutions: readonly ShownSolution[];
  poorGdop: number;
  whatIfGdop?: Float64Array;
}

/** Values beyond these are cut off a logarithmic plot, so that one singular epoch flattens nothing. */
const LOGARITHMIC_RANGE = [1e-3, 1e4] as const;

/** The range of values that a plot needs from epoch `first` to epoch `last`. */
export function valueRange(plot: Plot, first: number, last: number): [min: number, max: number] {
  let min = Math.min(...(plot.limits?.values ?? []));
  let max = Math.max(...(plot.limits?.values ?? []));
  for (const { values, style } of plot.series) {
    for (let epoch = first; epoch <= last; epoch++) {
      const low = style === 'band' ? -values[epoch] : values[epoch];
      if (low < min) min = low;
      if (values[epoch] > max) max = values[epoch];
    }
  }
  if (plot.series[0]?.style === 'bar') return [0.4, plot.series.length + 0.6];
  if (!Number.isFinite(max - min)) return plot.isLogarithmic ? [1, 10] : [-1, 1];
  if (plot.isLogarithmic) {
    const [floor, ceiling] = LOGARITHMIC_RANGE;
    const low = Math.min(Math.max(min, floor), ceiling) / 1.25;
    return [low, Math.max(Math.min(max, ceiling) * 1.25, 10 * low)];
  }
  const margin = (max - min) * 0.06 || 1;
  return [min - margin, max + margin];
}

export function valueTicks(plot: Plot, min: number, max: number, mostSteps: number): number[] {
  if (plot.series[0]?.style === 'bar') return plot.series.map((_, row) => row + 1);
  if (!plot.isLogarithmic) return roundSteps(min, max, mostSteps);
  const [low, high] = [Math.log10(min), Math.log10(max)];
  return roundSteps(low, high, Math.min(mostSteps, 2 * (high - low)))
    .filter(Number.isInteger)
    .map((exponent) => 10 ** exponent);
}

import type { Geoid } from '../geodesy/geoid';
import type { WhatIfRun } from '../insight/whatIf';
import { clamp, roundSteps } from '../numbers';
import type { Run } from '../run/run';
import type { ShownSolution } from '../view/shownSolution';
import { dashesPxOf, type SeriesColor } from '../view/colors';

export interface Series {
  label: string;
  color: SeriesColor;
  /**
   * A `band` spans minus to plus its values. A `bar` is a row of a chart of rows. A `share` is a part
   * of 1, and lies on those after it. `crosses` do not stretch the axis: one beyond it sits on its edge.
   */
  style: 'line' | 'dashed' | 'points' | 'crosses' | 'band' | 'bar' | 'share';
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
  /** Its values are sizes, so the axis starts at 0. */
  isFromZero?: boolean;
  /** Levels that are ruled across the plot. */
  limits?: { label: string; values: number[] };
}

export interface PlotSubject {
  run: Run;
  solutions: readonly ShownSolution[];
  poorGdop: number;
  geoid: Geoid;
  /** The plots of the sky show this one, if there is a what-if. */
  whatIfRun?: WhatIfRun | null;
}

/** Whether a series has values only at some epochs, as a satellite has in its own slots. */
export function isScattered(style: Series['style']): boolean {
  return style === 'points' || style === 'crosses';
}

const DASHED_PX = [4, 4];

/** Empty for a solid line, and for a series that is no line. */
export function seriesDashesPx({ style, color }: Series): readonly number[] {
  if (style === 'dashed') return DASHED_PX;
  return style === 'line' ? dashesPxOf(color) : [];
}

/** The upper edge of each share. Filled down to 0 in this order, they leave each its own part. */
export function stackShares(series: readonly Series[]): Series[] {
  return series.map((each, index) => {
    if (each.style !== 'share') return each;
    const under = series.slice(index);
    const values = each.values.map((_, epoch) =>
      under.reduce((sum, share) => sum + share.values[epoch], 0),
    );
    return { ...each, values };
  });
}

/** Values beyond these are cut off a logarithmic plot, so that one singular epoch flattens nothing. */
const LOGARITHMIC_RANGE = [1e-3, 1e4] as const;

/** The range of values that a plot needs from epoch `first` to epoch `last`. */
export function valueRange(plot: Plot, first: number, last: number): [min: number, max: number] {
  if (plot.series[0]?.style === 'share') return [0, 1];
  let min = Math.min(...(plot.limits?.values ?? []));
  let max = Math.max(...(plot.limits?.values ?? []));
  for (const { values, style } of plot.series) {
    if (style === 'crosses') continue;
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
    const low = clamp(min, floor, ceiling) / 1.25;
    return [low, Math.max(Math.min(max, ceiling) * 1.25, 10 * low)];
  }
  if (plot.isFromZero) return [0, 1.06 * max || 1];
  const margin = (max - min) * 0.06 || 1;
  return [min - margin, max + margin];
}

export function valueTicks(plot: Plot, min: number, max: number, mostSteps: number): number[] {
  if (plot.series[0]?.style === 'bar') return plot.series.map((_, row) => row + 1);
  if (plot.series[0]?.style === 'share') return [0, 1];
  if (!plot.isLogarithmic) return roundSteps(min, max, mostSteps);
  const [low, high] = [Math.log10(min), Math.log10(max)];
  if (high - low < 1.5) {
    // Powers of ten alone might give one tick, and no scale.
    const ticks = [1, 3, 10, 30, 100, 300].map((factor) => factor * 10 ** Math.floor(low));
    return ticks.filter((each) => each >= min && each <= max);
  }
  return roundSteps(low, high, Math.min(mostSteps, 2 * (high - low)))
    .filter(Number.isInteger)
    .map((exponent) => 10 ** exponent);
}

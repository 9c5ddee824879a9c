/** Finds the times at which a series of a plot is past a limit. */
import { figures } from '../format';
import { findIntervals, timesOf } from '../intervals';
import { splitWhere } from '../numbers';
import type { RunEvent } from '../view/events';
import { plotChoicesFor, type PlotChoice } from './catalog';
import { gapThresholdS, isScattered, type Plot, type PlotSubject, type Series } from './plot';

/** Each gives how far a value is past the limit. */
export const COMPARISONS = {
  over: (value: number, limit: number): number => value - limit,
  under: (value: number, limit: number): number => limit - value,
  'beyond ±': (value: number, limit: number): number => Math.abs(value) - Math.abs(limit),
};

export interface SeriesSearch {
  plot: Pick<Plot, 'unit' | 'isUnboundedInGaps'>;
  series: Pick<Series, 'label' | 'style' | 'x' | 'values'>;
  comparison: keyof typeof COMPARISONS;
  limit: number;
}

/** The plots that show a quantity against time. */
export function searchableChoicesFor(subject: PlotSubject): PlotChoice[] {
  return plotChoicesFor(subject).filter(({ isSearchable }) => isSearchable);
}

/**
 * The intervals in which a series is past a limit, at the series' own rate. A gap ends an interval.
 * What lies before or after `epochTimesS`, the epochs of the run on show, is left out.
 */
export function searchSeries(epochTimesS: Float64Array, search: SeriesSearch): RunEvent[] {
  const { x: timeS } = search.series;
  const [startS, endS] = [epochTimesS[0], epochTimesS[epochTimesS.length - 1]];
  const rows = [...timeS.keys()].filter((row) => timeS[row] >= startS && timeS[row] <= endS);
  const longestStepS = gapThresholdS(timeS);
  const segments = splitWhere(rows, (a, b) => timeS[b] - timeS[a] > longestStepS);
  return segments.flatMap((each) => searchRows(search, each[0], each[0] + each.length));
}

function searchRows(search: SeriesSearch, firstRow: number, endRow: number): RunEvent[] {
  const { plot, series, comparison, limit } = search;
  const timeS = series.x.subarray(firstRow, endRow);
  const values = series.values.subarray(firstRow, endRow);
  const excessAt = (row: number): number => {
    if (!Number.isNaN(values[row])) return COMPARISONS[comparison](values[row], limit);
    if (plot.isUnboundedInGaps) return COMPARISONS[comparison](Infinity, limit);
    // An interval goes on between two points, but ends where a line has no value.
    return isScattered(series) ? NaN : 0;
  };
  return findIntervals(timeS.length, excessAt).map((interval) => {
    const worst = values[interval.worst];
    const reading = Number.isNaN(worst) ? 'undefined' : `${figures(worst)} ${plot.unit}`;
    const title = `${series.label}: ${reading}`.trimEnd();
    return { kind: 'match', title, ...timesOf(interval, timeS) };
  });
}

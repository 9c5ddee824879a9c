/** The ranges and ticks of a plot's axes. The window and the report follow the same rules. */
import { seconds, tickLabels } from '../format';
import { clamp, floorIndex, roundSteps } from '../numbers';
import type { Axis, Plot, Range, Series } from './plot';

/** A logarithmic axis for errors, σ, DOP and test statistics, which all have singular epochs. */
export const BOUNDED_LOGARITHMIC: Axis = { isLogarithmic: true, bounds: [1e-3, 1e4] };

const MIN_LOGARITHMIC_RATIO = 30;
const Y_MARGIN = 0.06;
const X_MARGIN = 0.03;
const MIN_TICK_GAP_PX = { x: 66, y: 16 };
const MAX_Y_STEPS = 12;

/** The min and max of the finite values above `floor`. If there are none, min is greater than max. */
export function extentOf(columns: readonly Iterable<number | null>[], floor = -Infinity): Range {
  let [min, max] = [Infinity, -Infinity];
  for (const column of columns) {
    for (const value of column) {
      if (value === null || !Number.isFinite(value) || value <= floor) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }
  return [min, max];
}

/** Such a range reads better on a logarithmic axis. */
export function spansDecades([min, max]: Range): boolean {
  return min > 0 && max / min >= MIN_LOGARITHMIC_RATIO;
}

/** Adds a share of a range to each of its ends. The result is never empty. */
export function widened([min, max]: Range, share: number, isLogarithmic = false): Range {
  if (min > max) return [1, 10];
  if (isLogarithmic) {
    const factor = max > min ? (max / min) ** share : 2;
    return [min / factor, max * factor];
  }
  const margin = max > min ? (max - min) * share : Math.abs(max) * 0.1 || 1;
  return [min - margin, max + margin];
}

/** The rows within a range of x, and one more on each side so that lines reach the edges. */
export function rowsInSight({ x }: Series, [min, max]: Range): [first: number, last: number] {
  if (x[0] > max || x[x.length - 1] < min) return [0, -1];
  return [x[0] >= min ? 0 : floorIndex(x, min), Math.min(floorIndex(x, max) + 1, x.length - 1)];
}

/** The whole of a run. Even one of a single epoch has a range. */
export function timeRangeOf(timeS: Float64Array): Range {
  return [timeS[0], Math.max(timeS[timeS.length - 1], timeS[0] + 1e-3)];
}

/** The range of a plot that has its own x axis. Dots and columns get room beside the outer ones. */
export function xRangeOf({ x, series }: Plot): Range {
  if (x?.range) return x.range;
  const needsRoom = series.some(({ style }) => style === 'marked' || style === 'histogram');
  const extent = extentOf(series.map((each) => each.x));
  return widened(extent, needsRoom ? X_MARGIN : 0, x?.isLogarithmic);
}

/** The range that a plot needs for its limits, and for the values within a range of x. */
export function yRangeOf(plot: Plot, xRange: Range): Range {
  const { range, names, isLogarithmic, isFromZero, bounds } = plot.y ?? {};
  if (range) return range;
  if (names) return [0.4, names.length + 0.6];

  let [min, max] = extentInSight(plot, xRange);
  if (min > max) return isFromZero ? [0, 1] : widened([min, max], 0);
  if (bounds) [min, max] = [clamp(min, ...bounds), clamp(max, ...bounds)];
  if (isFromZero) return [0, (1 + Y_MARGIN) * max || 1];
  // Less than a decade would have too few ticks to show that the axis is logarithmic.
  return widened([min, isLogarithmic ? Math.max(max, 10 * min) : max], Y_MARGIN, isLogarithmic);
}

function extentInSight({ series, limits, y }: Plot, xRange: Range): Range {
  const floor = y?.isLogarithmic ? 0 : -Infinity;
  let [min, max] = extentOf([limits?.values ?? []], floor);
  for (const each of series) {
    const { style, values, lows } = each;
    if (style === 'crosses') continue;
    const sign = style === 'band' && !lows ? -1 : 1;
    const [first, last] = rowsInSight(each, xRange);
    for (let row = first; row <= last; row++) {
      const low = sign * (lows ?? values)[row];
      if (low < min && low > floor) min = low;
      if (values[row] > max && values[row] < Infinity) max = values[row];
    }
  }
  return [min, max];
}

/** Round numbers within a range, with at most about `maxSteps` steps between them. */
export function roundTicks([min, max]: Range, maxSteps: number, isLogarithmic = false): number[] {
  // A damaged or diverged solution can have values so large that their range overflows.
  if (!Number.isFinite(isLogarithmic ? Math.log(max / min) : max - min)) return [];
  if (!isLogarithmic || max / min < 5) return roundSteps(min, max, maxSteps);
  const decades = Math.log10(max / min);
  const multiples = [
    [1, 2, 5],
    [1, 3],
  ].find(({ length }) => length * decades <= maxSteps) ?? [1];
  const stride = Math.ceil(decades / maxSteps);
  const ticks: number[] = [];
  for (let exponent = Math.floor(Math.log10(min)); 10 ** exponent <= max; exponent += stride) {
    ticks.push(...multiples.map((multiple) => Number(`${multiple}e${exponent}`)));
  }
  return ticks.filter((value) => value >= min && value <= max);
}

export interface Tick {
  value: number;
  label: string;
}

function ticksOf(axis: Axis | undefined, range: Range, maxSteps: number): Tick[] {
  const values = axis?.ticks ?? roundTicks(range, Math.max(3, maxSteps), axis?.isLogarithmic);
  const labels = axis?.names ?? tickLabels(values);
  return values.map((value, index) => ({ value, label: labels[index] }));
}

export function timeTicks([fromS, toS]: Range, widthPx: number): Tick[] {
  const timesS = roundSteps(fromS, toS, Math.max(1, widthPx / MIN_TICK_GAP_PX.x));
  return timesS.map((value) => ({ value, label: seconds(value) }));
}

export function xTicksOf({ x }: Plot, range: Range, widthPx: number): Tick[] {
  return x ? ticksOf(x, range, widthPx / MIN_TICK_GAP_PX.x) : timeTicks(range, widthPx);
}

export function yTicksOf({ y }: Plot, range: Range, heightPx: number): Tick[] {
  return ticksOf(y, range, Math.min(MAX_Y_STEPS, heightPx / MIN_TICK_GAP_PX.y));
}

/** An axis with a row for each name. The first name is at the top, and has the highest number. */
export function rowsAxis(names: readonly string[]): Axis {
  return { names, ticks: names.map((_, index) => names.length - index) };
}

/** The name of the row that a value is in, on an axis of categories. */
export function rowNameAt({ ticks = [], names = [] }: Axis, value: number): string | undefined {
  return names[ticks.indexOf(Math.round(value))];
}

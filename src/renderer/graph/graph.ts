/** A plot as data. Unlike a replay's, its x axis can be anything. */
import { tick } from '@shared/format';
import { roundSteps } from '@shared/numbers';
import type { ColorName } from '../ui/palette';

/** A value that does not exist is null or NaN. */
export type Values = ArrayLike<number | null> & Iterable<number | null>;

export interface Curve {
  label: string;
  color: ColorName;
  style: 'line' | 'dashed' | 'dotted' | 'marked' | 'points';
  values: Values;
  band?: { label: string; low: Values; high: Values };
  /** The points to cross out. One without a value is crossed at the top edge. */
  diverged?: boolean[];
}

export interface Bar {
  from: number;
  to: number;
  height: number;
}

export interface Graph {
  /** What the y axis shows, with its unit. */
  title: string;
  x: {
    label: string;
    /** In rising order. */
    values: number[] | Float64Array;
    isLogarithmic?: boolean;
    /** If given, the axis has one at each value, in place of round numbers. */
    names?: string[];
  };
  isLogarithmic?: boolean;
  /** By default, that of the curves. */
  range?: Range;
  curves: Curve[];
  histogram?: { label: string; color: ColorName; bars: Bar[] };
  /** A point in words, for the readout. */
  describe: (curve: Curve, index: number) => string;
}

export type Range = [min: number, max: number];

const LEAST_LOGARITHMIC_RATIO = 30;

export function extentOf(columns: readonly Values[], floor = -Infinity): Range {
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

export function spansDecades([min, max]: Range): boolean {
  return min > 0 && max / min >= LEAST_LOGARITHMIC_RATIO;
}

/** A range with a share of itself added at either end. It is never empty. */
export function widened([min, max]: Range, share: number, isLogarithmic = false): Range {
  if (min > max) return [1, 10];
  if (isLogarithmic) {
    const factor = max > min ? (max / min) ** share : 2;
    return [min / factor, max * factor];
  }
  const margin = max > min ? (max - min) * share : Math.abs(max) * 0.1 || 1;
  return [min - margin, max + margin];
}

export function ticksOf([min, max]: Range, most: number, isLogarithmic = false): number[] {
  if (!isLogarithmic || max / min < 5) return roundSteps(min, max, most);
  const decades = Math.log10(max / min);
  const multiples = [
    [1, 2, 5],
    [1, 3],
  ].find(({ length }) => length * decades <= most) ?? [1];
  const stride = Math.ceil(decades / most);
  const ticks: number[] = [];
  for (let exponent = Math.floor(Math.log10(min)); 10 ** exponent <= max; exponent += stride) {
    ticks.push(...multiples.map((multiple) => Number(`${multiple}e${exponent}`)));
  }
  return ticks.filter((value) => value >= min && value <= max);
}

export function tickText(value: number): string {
  const size = Math.abs(value);
  const needsExponent = (size > 0 && size < 1e-4) || size >= 1e9;
  if (!needsExponent) return tick(value);
  return Number(value.toPrecision(4)).toExponential().replace('+', '').replaceAll('-', '−');
}

/** A plot as data. Unlike a replay's, its x axis can be anything. */
import { roundSteps } from '@shared/numbers';
import { dashesPxOf } from '@shared/view/colors';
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

const STYLE_DASHES_PX: Partial<Record<Curve['style'], number[]>> = {
  dashed: [6, 4],
  dotted: [2, 3],
  points: [2, 2],
};

/** A curve whose style has no dashes takes those of its colour. */
export function curveDashesPx({ style, color }: Curve): readonly number[] {
  return STYLE_DASHES_PX[style] ?? dashesPxOf(color);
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

const MIN_LOGARITHMIC_RATIO = 30;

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
  return min > 0 && max / min >= MIN_LOGARITHMIC_RATIO;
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

/**
 * A chart as data. The window draws it on a canvas, the report draws it as SVG, and the search reads
 * it. `axes.ts` gives its ranges and ticks, and `shapes.ts` its outlines.
 */
import type { Geoid } from '../geodesy/geoid';
import type { WhatIfRun } from '../insight/whatIf';
import type { Run } from '../run/run';
import { longestStepS, rowFinder } from '../run/trajectory';
import { dashesPxOf, type SeriesColor } from '../view/colors';
import type { ShownSolution } from '../view/shownSolution';

export type Range = readonly [min: number, max: number];

export type SeriesStyle =
  | 'line'
  | 'dashed'
  | 'dotted'
  // A marked line has a dot at each value.
  | 'marked'
  | 'points'
  | 'dots'
  // Crosses do not stretch the axis, and one that is beyond it sits on its edge.
  | 'crosses'
  // A band is the area from `lows` to `values`.
  | 'band'
  // A bar runs level from each value to the next x. The values number the rows of the chart.
  | 'bar'
  // Shares are parts of 1, and each is stacked on those that come after it.
  | 'share'
  // A histogram has a column from each x to the next.
  | 'histogram';

export interface Series {
  label: string;
  /** What the legend says, if the entry before it makes the whole label needless. */
  shortLabel?: string;
  color: SeriesColor;
  style: SeriesStyle;
  /** These never fall. Against time, they are in seconds on the axis of the run on show. */
  x: Float64Array;
  /** There is one for each x. A value that does not exist is NaN. */
  values: Float64Array;
  /** The lower edge of a band. Without it, the band is symmetric about 0. */
  lows?: Float64Array;
  /** The thickness of a bar, as a share of the height of its row. */
  thickness?: number;
  /**
   * How many rows a readout looks back for a value, as it must where satellites take turns in
   * slots.
   */
  lookBackRows?: number;
}

export interface Axis {
  isLogarithmic?: boolean;
  /** Without it, the axis fits the values that are in sight. */
  range?: Range;
  /** A fitted axis starts at 0, because its values are sizes. */
  isFromZero?: boolean;
  /** A fitted axis never passes these, so that one singular epoch does not flatten the rest. */
  bounds?: Range;
  /** Without them, the ticks are at round numbers. */
  ticks?: readonly number[];
  /** The label of each of `ticks`, on an axis of categories. */
  names?: readonly string[];
}

export interface Plot {
  title: string;
  /** The unit of the y axis. It is empty if the values have none, or if the title gives it. */
  unit: string;
  /** Without it, the plot is against the time of the run on show, and follows the playhead. */
  x?: Axis & { label: string };
  y?: Axis;
  series: Series[];
  /** Levels that are ruled across the plot. They have the colour of a warning unless one is given. */
  limits?: { label?: string; values: number[]; color?: SeriesColor };
  /** What the reader should know, such as which solutions are left out and why. */
  note?: string;
  /** The search then takes a missing value as larger than any other, as the DOP of no fix is. */
  isUnboundedInGaps?: boolean;
  /** Puts a point into words, for a plot that has its own x axis. */
  describe?: (series: Series, row: number) => string;
}

/** What the plots of a run are made from. */
export interface PlotSubject {
  run: Run;
  solutions: readonly ShownSolution[];
  poorGdop: number;
  geoid: Geoid;
  /** If there is a what-if, the plots of the sky show it. */
  whatIfRun?: WhatIfRun | null;
}

export function headingOf({ title, unit }: Plot): string {
  return unit ? `${title}, ${unit}` : title;
}

/** JSON has null where a column has NaN. */
export function columnOf(values: readonly (number | null)[]): Float64Array {
  return Float64Array.from(values, (value) => value ?? NaN);
}

/** The values of such a series are separate marks, which no line joins. */
export function isScattered({ style }: Pick<Series, 'style'>): boolean {
  return style === 'points' || style === 'dots' || style === 'crosses';
}

export function isArea({ style }: Series): boolean {
  return style === 'band' || style === 'share' || style === 'histogram';
}

const DASHES_PX: Partial<Record<SeriesStyle, readonly number[]>> = {
  dashed: [5, 4],
  dotted: [2, 3],
};

/** A plain line has the dashes that go with its colour. The result is empty for a solid line. */
export function seriesDashesPx({ style, color }: Series): readonly number[] {
  return DASHES_PX[style] ?? (style === 'line' || style === 'marked' ? dashesPxOf(color) : []);
}

/** Neighbouring series with one label, such as the clocks of all satellites, share an entry. */
export function legendOf({ series }: Plot): Series[] {
  // The rows of the visibility chart are named on its axis.
  const keyed = series.filter(({ style, thickness }) => style !== 'bar' || thickness !== undefined);
  return keyed.filter(({ label }, index) => label !== keyed[index - 1]?.label);
}

/**
 * Finding the usual step of a column sorts it, so that is done once for all the series that share
 * it.
 */
function onceForEachColumn<Result>(
  compute: (timeS: Float64Array) => Result,
): (timeS: Float64Array) => Result {
  const known = new WeakMap<Float64Array, Result>();
  return (timeS) => {
    const result = known.get(timeS) ?? compute(timeS);
    known.set(timeS, result);
    return result;
  };
}

/** A series against time has a gap wherever two rows are further apart than this. */
export const gapThresholdS = onceForEachColumn(longestStepS);

const rowFinderOf = onceForEachColumn(rowFinder);

/** What a series reads at an epoch of the run on show. It is NaN in a gap and beyond its ends. */
export function readoutAt(series: Series, epochTimesS: Float64Array, epoch: number): number {
  const { x, values, lookBackRows = 0 } = series;
  const row = x === epochTimesS ? epoch : rowFinderOf(x)(epochTimesS[epoch]);
  if (row === undefined) return NaN;
  const recent = values.subarray(Math.max(0, row - lookBackRows), row + 1);
  return recent.findLast((value) => !Number.isNaN(value)) ?? NaN;
}

/** A sweep's points as a grid, and that grid as a plot. */
import type {
  SweepPoint,
  ParameterValue,
  SweepAxis,
  SweepResult,
} from '@shared/experiments/experiment';
import { counted } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { extentOf, spansDecades } from '@shared/series/axes';
import { columnOf, type Plot, type Series } from '@shared/series/plot';
import { solutionColor } from '@shared/view/colors';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import type { PlotPoint } from '../../plots/PlotFigure';
import { medianText, rangeText } from '../spreadText';

interface GridAxis extends SweepAxis {
  unit: string;
  /** The parameter's name, with its unit. */
  label: string;
}

/** A sweep's points in rows and columns. Each row is a curve. */
export interface SweepGrid {
  rows: GridAxis;
  columns: GridAxis;
  /** They are indexed by row, and then by column. */
  points: SweepPoint[][];
}

export function basesOf({ solutions }: SweepResult): string[] {
  return [...new Set(solutions.map(({ base }) => base))];
}

function isNumeric(values: ParameterValue[]): values is number[] {
  return values.every((value) => typeof value === 'number');
}

/** Numbers rise, and words such as "never" follow them in the order given. */
function inOrder(values: ParameterValue[]): ParameterValue[] {
  const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  return [...numbers, ...values.filter((value) => typeof value === 'string')];
}

/**
 * A sweep of two parameters gives a grid for the filter `base`. A sweep of one gives a row for each
 * filter.
 */
export function gridOf(
  result: SweepResult,
  base: string,
  unitOf: (name: string) => string,
): SweepGrid {
  const axes = result.axes.map(({ name, values }) => {
    const unit = unitOf(name);
    return { name, values: inOrder(values), unit, label: unit ? `${name}, ${unit}` : name };
  });
  const hasTwo = axes.length === 2;
  const rows = hasTwo
    ? axes[0]
    : { name: 'filter', unit: '', label: 'Filter', values: basesOf(result) };
  const columns = axes[axes.length - 1];

  const points = rows.values.map((): SweepPoint[] => []);
  for (const point of result.solutions) {
    if (hasTwo && point.base !== base) continue;
    const row = rows.values.indexOf(hasTwo ? point.parameters[rows.name] : point.base);
    points[row][columns.values.indexOf(point.parameters[columns.name])] = point;
  }
  return { rows, columns, points };
}

export function describePoint({ base, parameters }: SweepPoint): string {
  const pairs = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return [base, ...pairs].join(', ');
}

/** More bands than this hide each other. */
const MAX_BANDS = 3;

/** Words, and numbers that no axis can hold, are spaced evenly under their names. */
function xAxisOf({ label, values }: GridAxis): { axis: Plot['x']; x: Float64Array } {
  if (isNumeric(values)) {
    const isLogarithmic = spansDecades(extentOf([values], 0));
    // A logarithmic axis cannot show zero.
    if (!isLogarithmic || values[0] > 0) {
      return { axis: { label, isLogarithmic }, x: columnOf(values) };
    }
  }
  const ticks = [...values.keys()];
  return { axis: { label, ticks, names: values.map(String) }, x: columnOf(ticks) };
}

function rowLabel({ name, unit, values }: GridAxis, index: number): string {
  const value = values[index];
  if (name === 'filter') return String(value);
  return typeof value === 'number' && unit ? `${name} = ${value} ${unit}` : `${name} = ${value}`;
}

/** Each row of the grid is a curve of medians, with a cross wherever a trial diverged. */
export function sweepPlot(grid: SweepGrid, measure: StudyMeasureName, trials: number): Plot {
  const { rows, columns, points } = grid;
  const { axis, x } = xAxisOf(columns);
  const hasBands = trials > 1 && points.length <= MAX_BANDS;
  const curves = points.flatMap((row, index): Series[] => {
    const column = (name: 'p10' | 'median' | 'p90'): Float64Array =>
      columnOf(row.map(({ measures }) => measures[measure][name]));
    const color = solutionColor(index);
    const label = rowLabel(rows, index);
    const curve: Series = { label, color, style: 'marked', x, values: column('median') };
    if (!hasBands) return [curve];
    const edges = { lows: column('p10'), values: column('p90') };
    return [curve, { label: 'p10–p90', color, style: 'band', x, ...edges }];
  });
  const crosses = points.map((row, index): Series => {
    // Where every trial diverged there is no median, and the cross hangs from the top edge.
    const values = row.map(({ diverged, measures }) =>
      diverged > 0 ? (measures[measure].median ?? Infinity) : null,
    );
    const color = solutionColor(index);
    return { label: 'trials diverged', color, style: 'crosses', x, values: columnOf(values) };
  });
  const hasDivergence = points.flat().some(({ diverged }) => diverged > 0);
  const plot: Plot = {
    title: MEASURE_LABELS[measure] + (trials > 1 ? ` (median of ${trials} seeds)` : ''),
    unit: '',
    x: axis,
    y: { isLogarithmic: spansDecades(extentOf(curves.map(({ values }) => values))) },
    series: hasDivergence ? [...curves, ...crosses] : curves,
    describe(series, row) {
      const point = pointOfSeries(grid, plot, { series, row });
      const range = rangeText(point.measures[measure]);
      const losses = point.diverged > 0 ? `, ${counted(point.diverged, 'trial')} diverged` : '';
      return `${describePoint(point)}: ${medianText(point, measure)}${range && ` (${range})`}${losses}`;
    },
  };
  return plot;
}

/** The series of each style are in the order of the grid's rows. */
export function pointOfSeries(grid: SweepGrid, plot: Plot, { series, row }: PlotPoint): SweepPoint {
  const alike = plot.series.filter(({ style }) => style === series.style);
  return grid.points[alike.indexOf(series)][row];
}

import { counted } from '@shared/format';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import type { SweepPoint } from '@shared/experiments/experiment';
import { extentOf, spansDecades } from '@shared/series/axes';
import { columnOf, type Plot, type Series } from '@shared/series/plot';
import type { PlotPoint } from '../../plots/PlotFigure';
import { medianText, rangeText } from '../spreadText';
import { describePoint, isNumeric, type GridAxis, type SweepGrid } from './sweepGrid';

/** More bands than this hide each other. */
const MAX_BANDS = 3;

/** Words, and numbers that no axis can hold, are spaced evenly under their names. */
function xAxisOf({ label, values }: GridAxis): { axis: Plot['x']; x: Float64Array } {
  if (isNumeric(values)) {
    const isLogarithmic = spansDecades(extentOf([values], 0));
    // A logarithmic axis cannot show zero.
    if (!isLogarithmic || values[0] > 0)
      return { axis: { label, isLogarithmic }, x: columnOf(values) };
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

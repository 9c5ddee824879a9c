import { counted } from '@shared/format';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { extentOf, spansDecades, type Curve, type Graph } from '../../graph/graph';
import { medianText, rangeText } from '../spreadText';
import { describePoint, isNumeric, type GridAxis, type SweepGrid } from './sweepGrid';

/** More bands than this hide each other. */
const MAX_BANDS = 3;

function xAxisOf({ label, values }: GridAxis): Graph['x'] {
  if (isNumeric(values)) {
    const isLogarithmic = spansDecades(extentOf([values], 0));
    // A logarithmic axis has no place for zero.
    if (!isLogarithmic || values[0] > 0) return { label, values, isLogarithmic };
  }
  return { label, values: [...values.keys()], names: values.map(String) };
}

function rowLabel({ name, unit, values }: GridAxis, index: number): string {
  const value = values[index];
  if (name === 'filter') return String(value);
  return typeof value === 'number' && unit ? `${name} = ${value} ${unit}` : `${name} = ${value}`;
}

export function sweepGraph(
  { rows, columns, points }: SweepGrid,
  measure: StudyMeasureName,
  trials: number,
): Graph {
  const hasBands = trials > 1 && points.length <= MAX_BANDS;
  const curves = points.map((row, index): Curve => {
    const spreads = row.map(({ measures }) => measures[measure]);
    const low = spreads.map(({ p10 }) => p10);
    const high = spreads.map(({ p90 }) => p90);
    return {
      label: rowLabel(rows, index),
      color: solutionColor(index),
      style: 'marked',
      values: spreads.map(({ median }) => median),
      band: hasBands ? { label: 'p10–p90', low, high } : undefined,
      diverged: row.map(({ diverged }) => diverged > 0),
    };
  });
  return {
    title: MEASURE_LABELS[measure] + (trials > 1 ? ` (median of ${trials} seeds)` : ''),
    x: xAxisOf(columns),
    isLogarithmic: spansDecades(
      extentOf(curves.flatMap(({ values, band }) => [values, band?.high ?? []])),
    ),
    curves,
    describe(curve, index) {
      const point = points[curves.indexOf(curve)][index];
      const range = rangeText(point.measures[measure]);
      const losses = point.diverged > 0 ? `, ${counted(point.diverged, 'trial')} diverged` : '';
      return `${describePoint(point)}: ${medianText(point, measure)}${range && ` (${range})`}${losses}`;
    },
  };
}

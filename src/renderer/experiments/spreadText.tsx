import type { ReactElement } from 'react';
import type { Spread, SpanSpread, SolutionSpread } from '@shared/experiments/spread';
import { compact, figures } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { MEASURE_LABELS } from '@shared/view/measureTable';

/** Writes a value with the unit of its measure, if that has one. */
export function measureText(value: number, measure: StudyMeasureName): string {
  const unit = MEASURE_LABELS[measure].split(', ').at(1);
  return unit ? `${compact(value)} ${unit}` : compact(value);
}

export function medianText({ measures, diverged }: SpanSpread, measure: StudyMeasureName): string {
  const { median } = measures[measure];
  return median === null && diverged > 0 ? 'diverged' : compact(median ?? NaN);
}

/** Writes p10 to p90. Trials that diverged rank highest, so enough of them make p90 infinite. */
export function rangeText({ p10, p90 }: Omit<Spread, 'mean'>): string {
  if (p10 === null || p10 === p90) return '';
  return `${compact(p10)}–${p90 === null ? '∞' : compact(p90)}`;
}

export function shareText(count: number, total: number): string {
  const percent = (100 * count) / total;
  return `${Number.isInteger(percent) ? percent : figures(percent)} %`;
}

/** The measures leave out epochs with no fix, which can make a filter look better than it is. */
export function NoFixNote({ solution }: { solution: SolutionSpread }): ReactElement | null {
  if (!solution.epochsWithoutFix) return null;
  return <small>no fix at {Math.ceil(solution.epochsWithoutFix)} epochs</small>;
}

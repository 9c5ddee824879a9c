import type { SpanSpread } from '@shared/experiments/spread';
import { REPRODUCED_SHARE, tally } from '@shared/experiments/study';
import type { PrintedFigures, StudyCase, StudyResult, StudyRow } from '@shared/experiments/study';
import { figures } from '@shared/format';
import { MEASURE_LABELS, MEASURE_NAMES } from '@shared/run/measureTable';
import type { MeasureName } from '@shared/run/summary';
import { formatTable } from './table';

const KEY =
  'Each cell is the printed figure | our median (p10–p90). ≠ marks one that is not reproduced:\n' +
  `it is outside our p10 to p90, and over ${100 * REPRODUCED_SHARE} % from our median.`;

export function formatPercentile(value: number | null, { diverged }: SpanSpread): string {
  return value?.toFixed(2) ?? (diverged > 0 ? 'diverged' : '–');
}

export function formatStudy(study: StudyResult): string[] {
  const { cases, sweeps, notes } = study;
  return [
    KEY,
    ...cases.map(formatCase),
    ...[...Map.groupBy(sweeps, ({ table }) => table)].map(([table, rows]) =>
      formatRows(table, rows),
    ),
    ['Known differences', ...notes.map(({ text }) => `- ${text}`)].join('\n'),
    formatScore(study),
  ];
}

function cellOf(span: SpanSpread & { printed: PrintedFigures }, name: MeasureName): string {
  const { p10, median, p90 } = span.measures[name];
  const ours = (value: number | null): string => (value === null ? 'diverged' : figures(value));
  const printed = span.printed[name];
  const mark = printed?.isReproduced === false ? '≠ ' : '';
  const spread = p10 === null ? '' : ` (${ours(p10)}–${ours(p90)})`;
  return `${mark}${printed?.value ?? '–'} | ${ours(median)}${spread}`;
}

function printedMeasures(spans: { printed: PrintedFigures }[]): MeasureName[] {
  return MEASURE_NAMES.filter((name) => spans.some(({ printed }) => name in printed));
}

function formatCase({ filter, table, phases }: StudyCase): string {
  const names = printedMeasures(phases);
  const rows = phases.map((phase, i) => [
    `  phase ${i + 1}`,
    ...names.map((name) => cellOf(phase, name)),
    `${phase.divergedInPrint ? 'yes' : 'no'} | ${phase.diverged}`,
  ]);
  const header = [`${filter}, Table ${table}`, ...names.map((name) => MEASURE_LABELS[name])];
  return formatTable([[...header, 'Diverged'], ...rows]);
}

function formatRows(table: string, rows: StudyRow[]): string {
  const names = printedMeasures(rows);
  return formatTable([
    [`Table ${table}, first phase`, ...names.map((name) => MEASURE_LABELS[name])],
    ...rows.map((row) => [`  ${row.filter}`, ...names.map((name) => cellOf(row, name))]),
  ]);
}

function formatScore({ cases, sweeps, secondImplementation }: StudyResult): string {
  const spans = [...cases.flatMap(({ phases }) => phases), ...sweeps];
  const scores = MEASURE_NAMES.map((name) => {
    const { reproduced, printed } = tally(spans, name);
    return [`  ${MEASURE_LABELS[name]}`, `${reproduced} of ${printed}`];
  });
  const { compared, disagreements } = secondImplementation;
  return [
    'Printed figures that are reproduced',
    formatTable(scores, (column) => column > 0),
    `A second implementation agrees on ${compared - disagreements.length} of ${compared} medians.`,
    ...disagreements.map(({ filter, phase, measure, median, theirs }) => {
      const span = phase === null ? 'whole flight' : `phase ${phase}`;
      const range = `${figures(theirs.median)} (${figures(theirs.p10)}–${figures(theirs.p90)})`;
      return `  ${filter}, ${span}, ${MEASURE_LABELS[measure]}: ours ${figures(median)}, theirs ${range}`;
    }),
  ].join('\n');
}

import type { SpanSpread } from '@shared/experiments/spread';
import {
  FEW_SEEDS,
  FEW_SEEDS_WARNING,
  REPRODUCED_SHARE,
  tally,
  type PrintedFigures,
  type StudyCase,
  type StudyResult,
  type StudyRow,
} from '@shared/experiments/study';
import { figures } from '@shared/format';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import { RSS_NOTE, studyMeasureLabel } from '@shared/view/measureTable';
import { formatTable } from './terminal';

type PrintedSpan = SpanSpread & { printed: PrintedFigures };

const MEASURES_PER_TABLE = 2;
const KEY =
  'Each cell is the printed figure | our median (p10–p90). ≠ marks one that is not reproduced:\n' +
  `it is outside our p10 to p90, and over ${100 * REPRODUCED_SHARE} % from our median. ${RSS_NOTE}`;

export function formatPercentile(value: number | null, { diverged }: SpanSpread): string {
  return value?.toFixed(2) ?? (diverged > 0 ? 'diverged' : '–');
}

export function formatStudy(study: StudyResult, trials: number): string[] {
  const { cases, sweeps, notes } = study;
  return [
    KEY,
    ...cases.flatMap(formatCase),
    ...[...Map.groupBy(sweeps, ({ table }) => table)].flatMap(([table, rows]) =>
      formatRows(table, rows),
    ),
    ['Known differences', ...notes.map(({ text }) => `- ${text}`)].join('\n'),
    formatScore(study),
    ...(trials < FEW_SEEDS ? [FEW_SEEDS_WARNING] : []),
  ];
}

function cellOf(span: PrintedSpan, name: StudyMeasureName): string {
  const { p10, median, p90 } = span.measures[name];
  const ours = (value: number | null): string => (value === null ? 'diverged' : figures(value));
  const printed = span.printed[name];
  const mark = printed?.isReproduced === false ? '≠ ' : '';
  const spread = p10 === null ? '' : ` (${ours(p10)}–${ours(p90)})`;
  return `${mark}${printed?.value ?? '–'} | ${ours(median)}${spread}`;
}

/** Gives as many tables as it takes to keep within a terminal's width. */
function formatSpans(title: string, rows: [label: string, span: PrintedSpan][]): string[] {
  const names = STUDY_MEASURE_NAMES.filter((name) =>
    rows.some(([, { printed }]) => name in printed),
  );
  const groups = Map.groupBy(names, (_, i) => Math.floor(i / MEASURES_PER_TABLE));
  return [...groups.values()].map((group) =>
    formatTable([
      [title, ...group.map((name) => studyMeasureLabel(name))],
      ...rows.map(([label, span]) => [`  ${label}`, ...group.map((name) => cellOf(span, name))]),
    ]),
  );
}

function formatCase({ filter, table, phases, diverged }: StudyCase): string[] {
  const tables = formatSpans(
    `${filter}, Table ${table}`,
    phases.map((phase, i) => [`phase ${i + 1}`, phase]),
  );
  const inPrint = phases.some(({ divergedInPrint }) => divergedInPrint);
  if (!inPrint && diverged === 0) return tables;
  return [
    ...tables,
    `${filter} ${inPrint ? 'diverged' : 'held'} in the study; ${diverged} of our trials diverged.`,
  ];
}

function formatRows(table: string, rows: StudyRow[]): string[] {
  return formatSpans(
    `Table ${table}, first phase`,
    rows.map((row) => [row.filter, row]),
  );
}

function formatScore({ cases, sweeps, secondImplementation }: StudyResult): string {
  const spans = [...cases.flatMap(({ phases }) => phases), ...sweeps];
  const scores = STUDY_MEASURE_NAMES.map((name) => {
    const { reproduced, printed } = tally(spans, name);
    return [`  ${studyMeasureLabel(name)}`, `${reproduced} of ${printed}`];
  });
  const { compared, disagreements } = secondImplementation;
  return [
    'Printed figures that are reproduced',
    formatTable(scores, (column) => column > 0),
    `A second implementation agrees on ${compared - disagreements.length} of ${compared} medians.`,
    ...disagreements.map(({ filter, phase, measure, median, theirs }) => {
      const span = phase === null ? 'whole flight' : `phase ${phase}`;
      const range = `${figures(theirs.median)} (${figures(theirs.p10)}–${figures(theirs.p90)})`;
      return `  ${filter}, ${span}, ${studyMeasureLabel(measure)}: ours ${figures(median)}, theirs ${range}`;
    }),
  ].join('\n');
}

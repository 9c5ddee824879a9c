import { counted } from '@shared/format';
import { MEASURE_LABELS, MEASURE_NAMES } from '@shared/view/measureTable';
import { POOR_GDOP, type RunSummary, type SolutionSummary } from '@shared/run/summary';
import { formatTable } from './table';

const MAX_LISTED = 8;

/** Times are printed to the millisecond, so that they can be given back to a command. */
export function exactSeconds(timeS: number): string {
  return `${Number(timeS.toFixed(3))} s`;
}

export function formatCreation(createdAt: string): string {
  return createdAt.slice(0, 16).replace('T', ' ');
}

export function formatRun(run: RunSummary): string {
  const intervals = run.poorGeometry.map(
    ({ startS, endS, worstS }) =>
      `Poor geometry (GDOP over ${POOR_GDOP}) from ${exactSeconds(startS)} to ${exactSeconds(endS)}, ` +
      `worst at ${exactSeconds(worstS)}`,
  );
  const heading = [
    `Run ${run.id}: ${run.name}`,
    `${run.seed === null ? '' : `Seed ${run.seed}, `}${counted(run.epochs, 'epoch')}, ${exactSeconds(run.durationS)}${run.startUtc ? ` from ${run.startUtc}` : ''}`,
    ...(run.remarks ?? []),
    ...(run.truthEpochs && run.truthEpochs < run.epochs
      ? [`It covers ${run.truthEpochs} of the epochs.`]
      : []),
    ...(run.warnings ?? []).map((warning) => `Warning: ${warning}`),
    ...(run.tags.length > 0 ? [`Tags: ${run.tags.join(', ')}`] : []),
    ...(run.notes ? [run.notes] : []),
    ...firstOf(intervals, 'interval', run.id),
  ];
  return [heading.join('\n'), ...run.solutions.map((each) => formatSolution(each, run))].join(
    '\n\n',
  );
}

/** A drive through a town has hundreds. */
function firstOf(lines: string[], noun: string, id: number): string[] {
  if (lines.length <= MAX_LISTED) return lines;
  const more = counted(lines.length - MAX_LISTED, `more ${noun}`);
  return [...lines.slice(0, MAX_LISTED), `and ${more}; "pelorus events ${id}" lists them`];
}

function formatSolution(solution: SolutionSummary, run: RunSummary): string {
  const phases = solution.phases.length > 1 ? solution.phases : [];
  const spans = [solution, ...phases];
  const header = [
    solution.filter,
    'whole',
    ...phases.map(({ endS }) => `to ${exactSeconds(endS)}`),
  ];
  const isReal = run.seed === null;
  const rows = MEASURE_NAMES.filter((key) => !isReal || solution.measures[key] !== null).map(
    (key) => [
      `  ${MEASURE_LABELS[key]}`,
      ...spans.map(({ measures }) => measures[key]?.toFixed(2) ?? '–'),
    ],
  );
  const { horizontalErrorM, scatterM } = solution;
  if (typeof horizontalErrorM === 'number') {
    rows.push(['  Horizontal RMS error, m', horizontalErrorM.toFixed(2)]);
  }
  if (typeof scatterM === 'number') rows.push(['  Scatter about the mean, m', scatterM.toFixed(2)]);
  const table = formatTable([header, ...rows], (column) => column > 0);
  return [table, ...remarksOn(solution, run.id)].join('\n  ');
}

function remarksOn(solution: SolutionSummary, id: number): string[] {
  const { epochsWithoutFix, rejections, divergedAtS, divergenceReason } = solution;
  const remarks: string[] = [];
  if (epochsWithoutFix) remarks.push(`No fix at ${counted(epochsWithoutFix, 'epoch')}`);
  if (rejections) remarks.push(`Measurements rejected: ${rejections.count}`);
  const shutOuts = (rejections?.suspects ?? []).map(({ source, startS, endS, rejected }) => {
    const span = `from ${exactSeconds(startS)} to ${exactSeconds(endS)}`;
    return `Shut out ${source} ${span} (${rejected} in a row)`;
  });
  remarks.push(...firstOf(shutOuts, 'time', id));
  if (divergedAtS !== null) {
    remarks.push(`Diverged at ${exactSeconds(divergedAtS)}: ${divergenceReason}`);
  }
  return remarks;
}

export function formatRunList(runs: RunSummary[]): string {
  if (runs.length === 0) return 'There are no runs. "pelorus run" makes one.';
  const rows = runs.map((run) => [
    String(run.id),
    formatCreation(run.createdAt),
    String(run.seed ?? '–'),
    exactSeconds(run.durationS),
    run.name,
    run.solutions.map(({ filter }) => filter).join(' '),
  ]);
  const header = ['id', 'created, UTC', 'seed', 'duration', 'name', 'filters'];
  return formatTable([header, ...rows], (column) => [0, 2, 3].includes(column));
}

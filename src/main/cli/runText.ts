/** A run's summary, and the list of runs, as text. */
import { counted } from '@shared/format';
import { POOR_GDOP, type RunSummary, type SolutionSummary } from '@shared/run/summary';
import type { Measures } from '@shared/run/summary';
import {
  hasPhases,
  MEASURE_LABELS,
  MEASURE_NAMES,
  SCATTER_LABEL,
  shownMeasure,
} from '@shared/view/measureTable';
import { formatFigures, formatTable, indent } from './terminal';

/** A drive through a town has hundreds of intervals, so only this many are printed. */
const MAX_LISTED = 8;
const MISSING = '–';

/** Times are printed to the millisecond, so that they can be given back to a command. */
export function exactSeconds(timeS: number): string {
  return `${toMillisecond(timeS)} s`;
}

function toMillisecond(timeS: number): number {
  return Number(timeS.toFixed(3));
}

export function formatCreation(createdAt: string): string {
  return createdAt.slice(0, 16).replace('T', ' ');
}

/** A run with phases gets a table for each solution. In any other, the solutions are side by side. */
export function formatRun(run: RunSummary): string {
  const sections = hasPhases(run.solutions)
    ? run.solutions.map((solution) => formatPhases(solution, run))
    : formatSideBySide(run);
  return [headingLines(run).join('\n'), ...sections].join('\n\n');
}

function headingLines(run: RunSummary): string[] {
  const { id, seed, epochs, truthEpochs, startUtc } = run;
  const extent = [
    ...(seed === null ? [] : [`Seed ${seed}`]),
    counted(epochs, 'epoch'),
    exactSeconds(run.durationS) + (startUtc ? ` from ${startUtc}` : ''),
  ];
  const intervals = run.poorGeometry.map(
    ({ startS, endS, worstS }) =>
      `Poor geometry (GDOP over ${POOR_GDOP}) from ${exactSeconds(startS)} to ${exactSeconds(endS)}, ` +
      `worst at ${exactSeconds(worstS)}`,
  );
  // The remarks already name a real truth or a chosen reference.
  const hasSimulatedReference = seed !== null && run.reference === undefined;
  return [
    `Run ${id}: ${run.name}`,
    extent.join(', '),
    ...(run.remarks ?? []),
    ...(hasSimulatedReference ? ['Errors are from the simulated truth.'] : []),
    ...(truthEpochs && truthEpochs < epochs
      ? [`The reference covers ${truthEpochs} of the epochs.`]
      : []),
    ...(run.warnings ?? []).map((warning) => `Warning: ${warning}`),
    ...(run.tags.length > 0 ? [`Tags: ${run.tags.join(', ')}`] : []),
    ...(run.notes ? [run.notes] : []),
    ...firstOf(intervals, 'interval', id),
  ];
}

function firstOf(lines: string[], noun: string, id: number): string[] {
  if (lines.length <= MAX_LISTED) return lines;
  const more = counted(lines.length - MAX_LISTED, `more ${noun}`);
  return [...lines.slice(0, MAX_LISTED), `and ${more}; "pelorus events ${id}" lists them`];
}

function formatPhases(solution: SolutionSummary, run: RunSummary): string {
  const { filter, measures, phases } = solution;
  const header = ['Phase, s', 'whole', ...phases.map(({ endS }) => `to ${toMillisecond(endS)}`)];
  const rows = [
    ...measureRows([measures, ...phases.map((phase) => phase.measures)]),
    ...wholeRunRows([solution]).map((row) => [...row, ...phases.map(() => '')]),
  ];
  const indented = [header, ...rows].map(([label, ...cells]) => [indent(label), ...cells]);
  const table = rows.length > 0 ? [formatFigures(indented)] : [];
  return [filter, ...table, ...remarksOn(solution, run).map(indent)].join('\n');
}

function formatSideBySide(run: RunSummary): string[] {
  const { solutions } = run;
  const table = formatFigures([
    ['', ...solutions.map(({ filter }) => filter)],
    ...measureRows(solutions.map(({ measures }) => measures)),
    ...wholeRunRows(solutions),
  ]);
  const remarks = solutions.flatMap((solution) => {
    const lines = remarksOn(solution, run).map(indent);
    return lines.length > 0 ? [[solution.filter, ...lines].join('\n')] : [];
  });
  return [table, ...remarks];
}

function measureRows(columns: Measures[]): string[][] {
  return MEASURE_NAMES.flatMap((name) => {
    const values = columns.map((measures) => shownMeasure(measures, name));
    return rowOf(MEASURE_LABELS[name], values, name === 'insideEllipse' ? 1 : 2);
  });
}

/** These figures are not worked out for each phase. */
function wholeRunRows(solutions: SolutionSummary[]): string[][] {
  const scattersM = solutions.map(({ scatterM }) => scatterM ?? null);
  const counts = solutions.map(({ comparedEpochs = 0 }) => comparedEpochs || null);
  return [...rowOf(SCATTER_LABEL, scattersM, 2), ...rowOf('Epochs compared', counts, 0)];
}

/** Gives one row, or none if it would have no value. */
function rowOf(label: string, values: (number | null)[], decimals: number): string[][] {
  if (values.every((value) => value === null)) return [];
  return [[label, ...values.map((value) => value?.toFixed(decimals) ?? MISSING)]];
}

function remarksOn(solution: SolutionSummary, run: RunSummary): string[] {
  const { imported, epochsWithoutFix, rejections, divergedAtS, divergenceReason } = solution;
  const remarks: string[] = [];
  if (imported) {
    const { file, format, epochs, notes } = imported;
    remarks.push(`Read from ${file} (${format}), ${counted(epochs, 'epoch')}`, ...notes);
  }
  if (solution.filter === run.reference) remarks.push('It is the reference, so it has no errors');
  if (epochsWithoutFix) remarks.push(`No fix at ${counted(epochsWithoutFix, 'epoch')}`);
  if (rejections) remarks.push(`Measurements rejected: ${rejections.count}`);
  const exclusions = (rejections?.suspects ?? []).map(({ source, startS, endS, rejected }) => {
    const span = `from ${exactSeconds(startS)} to ${exactSeconds(endS)}`;
    return `Excluded ${source} ${span} (${rejected} in a row)`;
  });
  remarks.push(...firstOf(exclusions, 'exclusion', run.id));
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
    String(run.seed ?? MISSING),
    exactSeconds(run.durationS),
    run.name,
    // The names are parted by spaces, so one that has a space is quoted.
    run.solutions.map(({ filter }) => (filter.includes(' ') ? `"${filter}"` : filter)).join(' '),
  ]);
  const header = ['id', 'created, UTC', 'seed', 'duration', 'name', 'solutions'];
  return formatTable([header, ...rows], (column) => [0, 2, 3].includes(column));
}

import { MEASURE_LABELS, MEASURE_NAMES } from '@shared/run/measureTable';
import { POOR_GDOP, type RunSummary, type SolutionSummary } from '@shared/run/summary';
import { formatTable } from './table';

/** Times are printed in full, so that they can be given back to a command. */
export function exactSeconds(timeS: number): string {
  return `${Number(timeS.toFixed(6))} s`;
}

export function formatCreation(createdAt: string): string {
  return createdAt.slice(0, 16).replace('T', ' ');
}

export function formatRun(run: RunSummary): string {
  const spells = run.poorGeometry.map(
    ({ startS, endS, worstS }) =>
      `Poor geometry (GDOP over ${POOR_GDOP}) from ${exactSeconds(startS)} to ${exactSeconds(endS)}, ` +
      `worst at ${exactSeconds(worstS)}`,
  );
  const heading = [
    `Run ${run.id}: ${run.name}`,
    `Seed ${run.seed}, ${run.epochs} epochs, ${exactSeconds(run.durationS)}${run.startUtc ? ` from ${run.startUtc}` : ''}`,
    ...(run.remarks ?? []),
    ...(run.tags.length > 0 ? [`Tags: ${run.tags.join(', ')}`] : []),
    ...(run.notes ? [run.notes] : []),
    ...spells,
  ];
  return [heading.join('\n'), ...run.solutions.map(formatSolution)].join('\n\n');
}

function formatSolution(solution: SolutionSummary): string {
  const phases = solution.phases.length > 1 ? solution.phases : [];
  const spans = [solution, ...phases];
  const header = [
    solution.filter,
    'whole',
    ...phases.map(({ endS }) => `to ${exactSeconds(endS)}`),
  ];
  const rows = MEASURE_NAMES.map((key) => [
    `  ${MEASURE_LABELS[key]}`,
    ...spans.map(({ measures }) => measures[key]?.toFixed(2) ?? '–'),
  ]);
  const table = formatTable([header, ...rows], (column) => column > 0);
  return [table, ...remarksOn(solution)].join('\n  ');
}

function remarksOn(solution: SolutionSummary): string[] {
  const { epochsWithoutFix, rejections, divergedAtS, divergenceReason } = solution;
  const remarks: string[] = [];
  if (epochsWithoutFix) remarks.push(`No fix at ${epochsWithoutFix} epochs`);
  if (rejections) remarks.push(`Measurements rejected: ${rejections.count}`);
  for (const { source, startS, endS, rejected } of rejections?.suspects ?? []) {
    const span = `from ${exactSeconds(startS)} to ${exactSeconds(endS)}`;
    remarks.push(`Shut out ${source} ${span} (${rejected} in a row)`);
  }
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
    String(run.seed),
    exactSeconds(run.durationS),
    run.name,
    run.solutions.map(({ filter }) => filter).join(' '),
  ]);
  const header = ['id', 'created, UTC', 'seed', 'duration', 'name', 'filters'];
  return formatTable([header, ...rows], (column) => [0, 2, 3].includes(column));
}

import {
  POOR_GDOP,
  type Measures,
  type RunSummary,
  type SolutionSummary,
} from '@shared/run/summary';
import { formatTable } from './table';

const MEASURE_LABELS: Record<keyof Measures, string> = {
  rssPositionErrorM: 'RSS position error, m',
  rssVelocityErrorMps: 'RSS velocity error, m/s',
  maxPositionErrorM: 'max position error, m',
  maxVelocityErrorMps: 'max velocity error, m/s',
  positionErrorOverSigma: 'position error / σ',
  velocityErrorOverSigma: 'velocity error / σ',
  finalPositionErrorM: 'final position error, m',
  finalVelocityErrorMps: 'final velocity error, m/s',
  rssPositionSigmaM: 'RSS position σ, m',
  rssVelocitySigmaMps: 'RSS velocity σ, m/s',
};

function seconds(timeS: number): string {
  return `${Number(timeS.toFixed(3))} s`;
}

export function formatRun(run: RunSummary): string {
  const spells = run.poorGeometry.map(
    ({ startS, endS, worstS }) =>
      `Poor geometry (GDOP over ${POOR_GDOP}) from ${seconds(startS)} to ${seconds(endS)}, ` +
      `worst at ${seconds(worstS)}`,
  );
  const heading = [
    `Run ${run.id}: ${run.name}`,
    `Seed ${run.seed}, ${run.epochs} epochs, ${seconds(run.durationS)}`,
    ...spells,
  ];
  return [heading.join('\n'), ...run.solutions.map(formatSolution)].join('\n\n');
}

function formatSolution(solution: SolutionSummary): string {
  const phases = solution.phases.length > 1 ? solution.phases : [];
  const spans = [solution, ...phases];
  const header = [solution.filter, 'whole', ...phases.map(({ endS }) => `to ${seconds(endS)}`)];
  const rows = (Object.keys(MEASURE_LABELS) as (keyof Measures)[]).map((key) => [
    `  ${MEASURE_LABELS[key]}`,
    ...spans.map(({ measures }) => measures[key]?.toFixed(2) ?? '–'),
  ]);
  const table = formatTable([header, ...rows], (column) => column > 0);
  if (solution.divergedAtS === null) return table;
  return `${table}\n  Diverged at ${seconds(solution.divergedAtS)}: ${solution.divergenceReason}`;
}

export function formatRunList(runs: RunSummary[]): string {
  if (runs.length === 0) return 'The archive has no runs. "pelorus run" makes one.';
  const rows = runs.map((run) => [
    String(run.id),
    run.createdAt.slice(0, 16).replace('T', ' '),
    String(run.seed),
    seconds(run.durationS),
    run.name,
    run.solutions.map(({ filter }) => filter).join(' '),
  ]);
  const header = ['id', 'created, UTC', 'seed', 'duration', 'name', 'filters'];
  return formatTable([header, ...rows], (column) => [0, 2, 3].includes(column));
}

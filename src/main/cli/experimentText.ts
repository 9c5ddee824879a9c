import {
  EXPERIMENT_TITLES,
  formatSeeds,
  type AllanResult,
  type Experiment,
  type ExperimentSummary,
  type SweepResult,
} from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { figures, fixed } from '@shared/format';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import { exactSeconds, formatCreation } from './runText';
import { formatPercentile, formatStudy } from './studyText';
import { formatTable } from './terminal';

const SWEPT_MEASURES: StudyMeasureName[] = [
  'rssPositionErrorM',
  'rssVelocityErrorMps',
  'rssPositionSigmaM',
  'positionErrorOverSigma',
];

type SweepColumn = [heading: string, cell: (point: SolutionSpread) => string];

const isFigure = (column: number): boolean => column > 0;

export function formatExperiment(experiment: Experiment): string {
  const { id, kind, name, seeds, trials } = experiment;
  const title = name === EXPERIMENT_TITLES[kind] ? name : `${EXPERIMENT_TITLES[kind]}, ${name}`;
  const heading = `Experiment ${id}: ${title}\n${trials > 1 ? 'Seeds' : 'Seed'} ${formatSeeds(seeds)}`;
  return [heading, ...sectionsOf(experiment)].join('\n\n');
}

function sectionsOf(experiment: Experiment): string[] {
  switch (experiment.kind) {
    case 'montecarlo':
      return experiment.solutions.map((solution) => formatSpread(solution, experiment.trials));
    case 'sweep':
      return formatSweep(experiment, experiment.trials);
    case 'study':
      return formatStudy(experiment, experiment.trials);
    case 'allan':
      return [formatAllan(experiment)];
  }
}

function formatSpread(solution: SolutionSpread, trials: number): string {
  const { filter, measures, diverged, worstSeed, epochsWithoutFix, suspects = [] } = solution;
  const phases = solution.phases.length > 1 ? solution.phases : [];
  const phaseHeadings = phases.map(({ endS }) => `to ${exactSeconds(endS)}`);
  const rows = STUDY_MEASURE_NAMES.map((name) => [
    `  ${MEASURE_LABELS[name]}`,
    ...(['p10', 'median', 'p90'] as const).map((key) =>
      formatPercentile(measures[name][key], solution),
    ),
    measures[name].mean?.toFixed(2) ?? '–',
    ...phases.map((phase) => formatPercentile(phase.measures[name].median, phase)),
  ]);
  const header = [filter, 'p10', 'median', 'p90', 'mean', ...phaseHeadings];
  const remarks = [
    `${diverged} of ${trials} diverged.`,
    ...(epochsWithoutFix ? [`${figures(epochsWithoutFix)} epochs a trial have no fix.`] : []),
    ...suspects.map((each) => `It excluded ${each.source} in ${each.trials}.`),
    `The worst is seed ${worstSeed}.`,
    ...(phases.length > 0 ? ['Phases give the median.'] : []),
  ];
  return `${formatTable([header, ...rows], isFigure)}\n  ${remarks.join(' ')}`;
}

/** A sweep of one parameter has a row for each value. A sweep of two has a table for each measure. */
function formatSweep({ axes, solutions }: SweepResult, trials: number): string[] {
  const [down] = axes;
  const across = axes.at(1);
  return [...Map.groupBy(solutions, ({ base }) => base)].flatMap(([base, points]) => {
    const title = trials > 1 ? `${base}, medians` : base;
    const table = (headings: string[], cellsOf: (row: SolutionSpread[]) => string[]): string => {
      const rows = down.values.map((value) => [
        String(value),
        ...cellsOf(points.filter(({ parameters }) => parameters[down.name] === value)),
      ]);
      return formatTable([headings, ...rows], isFigure);
    };
    const columns = SWEPT_MEASURES.map((name): SweepColumn => [
      MEASURE_LABELS[name],
      (point) => formatPercentile(point.measures[name].median, point),
    ]);
    if (points.some(({ diverged }) => diverged > 0)) {
      columns.push(['Trials that diverged', ({ diverged }) => String(diverged)]);
    }
    if (points.some(({ epochsWithoutFix }) => epochsWithoutFix)) {
      columns.push([
        'Epochs with no fix',
        ({ epochsWithoutFix }) => fixed(epochsWithoutFix ?? 0, 0),
      ]);
    }

    if (!across) {
      const headings = [down.name, ...columns.map(([heading]) => heading)];
      return [`${title}\n${table(headings, ([point]) => columns.map(([, cell]) => cell(point)))}`];
    }
    const headings = [`${down.name} \\ ${across.name}`, ...across.values.map(String)];
    return columns.map(
      ([heading, cell]) => `${title}: ${heading}\n${table(headings, (row) => row.map(cell))}`,
    );
  });
}

function formatAllan({ tauS, clocks: [receiver, ...satellites], expected }: AllanResult): string {
  const rows = tauS.map((tau, i) => {
    const sumOfVariances = satellites.reduce((sum, { deviation }) => sum + deviation[i] ** 2, 0);
    const satellite = Math.sqrt(sumOfVariances / satellites.length);
    const values = [receiver.deviation[i], expected.receiver[i], satellite, expected.satellite[i]];
    return [exactSeconds(tau), ...values.map((value) => value.toExponential(2))];
  });
  const header = ['τ', 'receiver', 'expected', 'satellites, RMS', 'expected'];
  return formatTable([header, ...rows], () => true);
}

export function formatExperimentList(experiments: ExperimentSummary[]): string {
  if (experiments.length === 0) return 'There are no experiments. "pelorus montecarlo" makes one.';
  const rows = experiments.map(({ id, createdAt, kind, seeds, name, filters }) => [
    String(id),
    formatCreation(createdAt),
    kind,
    formatSeeds(seeds),
    name,
    kind === 'study' ? '' : filters.join(' '),
  ]);
  const header = ['id', 'created, UTC', 'kind', 'seeds', 'name', 'filters'];
  return formatTable([header, ...rows], (column) => column === 0);
}

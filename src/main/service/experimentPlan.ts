import { isDeepStrictEqual } from 'node:util';
import type { ExperimentRequest } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import {
  DEFAULT_SEEDS,
  EXPERIMENT_TITLES,
  isScenarioAxis,
  parseAxes,
  countSeeds,
  parseSeeds,
  formatSeeds,
  type ExperimentKind,
  type SweepAxis,
  type SweepPoint,
  type Experiment,
} from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { joinFilter, splitFilter } from '@shared/filterText';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { TrialIdentity } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { checkEnsembleSize, type Batch } from '../analysis/experiments/ensemble';
import { FIRST_PHASE_END_S, STUDY_CASES, STUDY_ROWS } from '../analysis/experiments/study';
import type { Design, ExperimentPlan } from '../jobs/conductExperiment';
import { checkFilters, planRun, type RunOptions, type RunPlan } from './runPlan';
import { builtInScenario } from './scenarios';

export type ExperimentOptions = RunOptions & Pick<ExperimentRequest, 'seeds' | 'vary' | 'workers'>;

/** Checks all of an experiment before any work starts. */
export function planExperiment(
  kind: ExperimentKind,
  base: Scenario,
  options: ExperimentOptions,
): ExperimentPlan {
  if (options.seed !== undefined && options.seeds !== undefined) {
    throw new InputError('give --seed or --seeds, not both');
  }
  if (kind !== 'sweep' && options.vary) throw new InputError('only a sweep varies parameters');
  const run = kind === 'study' ? planStudy(base, options) : planRun(base, options);
  const asked = options.seeds ?? options.seed ?? DEFAULT_SEEDS[kind] ?? run.scenario.seed;
  const seeds = parseSeeds(String(asked));
  const scenario = { ...run.scenario, seed: seeds.first };
  const design = designOf(kind, scenario, run.filters, options.vary ?? []);
  if (kind === 'allan' && countSeeds(seeds) > 1) {
    throw new InputError(`an Allan deviation takes one seed; got ${countSeeds(seeds)}`);
  }
  checkEnsembleSize(design.batches, seeds);
  const name = options.name === undefined ? nameOf(design, scenario) : run.name;
  return { name, scenario, seeds, workers: options.workers, ...design };
}

/** The study's published figures are of one scenario, so no option may change that scenario. */
function planStudy(base: Scenario, options: ExperimentOptions): RunPlan {
  const { name, filters, assignments, sky, receiver, startUtc, satellitesOut } = options;
  const changes = [filters, assignments, sky, receiver, startUtc, satellitesOut];
  const hasChanges = changes.some((each) => each !== undefined);
  if (hasChanges || !isDeepStrictEqual(base, builtInScenario())) {
    throw new InputError('the study has its own scenario and filters; give it only seeds');
  }
  return planRun(base, { name, filters: STUDY_CASES });
}

function designOf(
  kind: ExperimentKind,
  scenario: Scenario,
  filters: string[],
  vary: string[],
): Design & Pick<ExperimentPlan, 'filters' | 'batches'> {
  const whole: Batch = { scenario, assignments: [], filters };
  switch (kind) {
    case 'montecarlo':
      return { kind, filters, batches: [whole] };
    case 'allan':
      return { kind, filters: [], batches: [] };
    case 'study': {
      const firstPhase = batchOf(scenario, [`untilS=${FIRST_PHASE_END_S}`], STUDY_ROWS);
      return { kind, filters, batches: [whole, firstPhase] };
    }
    case 'sweep':
      return { filters, ...sweepOf(scenario, filters, parseAxes(vary)) };
  }
}

function batchOf(base: Scenario, assignments: string[], filters: string[]): Batch {
  return { scenario: planRun(base, { assignments }).scenario, assignments, filters };
}

/** Grid points that differ only in their filter share a batch, so their flight is simulated once. */
function sweepOf(
  scenario: Scenario,
  bases: string[],
  axes: SweepAxis[],
): Extract<Design, { kind: 'sweep' }> & { batches: Batch[] } {
  const size = axes.reduce((product, { values }) => product * values.length, bases.length);
  if (size > LIMITS.sweepPoints) {
    throw new InputError(`a sweep has at most ${LIMITS.sweepPoints} points; got ${size}`);
  }
  const filterPoints = bases.flatMap((base) =>
    gridOf(axes.filter((axis) => !isScenarioAxis(axis))).map((changes) => {
      const { name, parameters } = splitFilter(base);
      const filter = joinFilter({ name, parameters: { ...parameters, ...changes } });
      return { base, changes, filter: checkFilters([filter])[0] };
    }),
  );
  const filters = filterPoints.map(({ filter }) => filter);
  const scenarioGrid = gridOf(axes.filter(isScenarioAxis));
  return {
    kind: 'sweep',
    axes,
    batches: scenarioGrid.map((fields) => {
      const assignments = Object.entries(fields).map(([path, value]) => `${path}=${value}`);
      return batchOf(scenario, assignments, filters);
    }),
    points: scenarioGrid.flatMap((fields) =>
      filterPoints.map(({ base, changes }) => ({ base, parameters: { ...fields, ...changes } })),
    ),
  };
}

/** Gives every combination of the axes' values, with the last axis changing fastest. */
function gridOf(axes: SweepAxis[]): SweepPoint['parameters'][] {
  return axes.reduce<SweepPoint['parameters'][]>(
    (grid, { name, values }) =>
      grid.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

function nameOf(design: Design, scenario: Scenario): string {
  if (design.kind === 'study') return EXPERIMENT_TITLES.study;
  if (design.kind !== 'sweep') return scenario.name;
  const names = design.axes.map(({ name }) => name);
  return `${listed(names, 'and')} on ${scenario.name}`.slice(0, LIMITS.nameLength);
}

/** An experiment keeps no runs, so a trial is flown again from its scenario and seed. */
export function planTrial(experiment: Experiment, trial: TrialIdentity): RunPlan {
  const { id, seeds, scenario } = experiment;
  const { filter, assignments, seed } = trial;
  if (seed < seeds.first || seed > seeds.last) {
    throw new InputError(
      `seed must be one of experiment ${id} (${formatSeeds(seeds)}); got ${seed}`,
    );
  }
  const hasPoint = pointsOf(experiment).some(
    (point) => point.filter === filter && isDeepStrictEqual(point.assignments, assignments),
  );
  if (!hasPoint) {
    throw new InputError(
      `experiment ${id} has no trial of ${quote([filter, ...assignments].join(', '))}`,
    );
  }
  const name = trialName(trial);
  return { ...planRun(scenario, { filters: [filter], seed, assignments, name }), trial };
}

export function trialName({ experimentId, seed, filter, assignments }: TrialIdentity): string {
  const parts = [`Experiment ${experimentId}`, `seed ${seed}`, filter, ...assignments];
  return parts.join(', ').slice(0, LIMITS.nameLength).trim();
}

function pointsOf(experiment: Experiment): SolutionSpread[] {
  if (experiment.kind === 'allan') return [];
  if (experiment.kind === 'study') return [...experiment.cases, ...experiment.sweeps];
  return experiment.solutions;
}

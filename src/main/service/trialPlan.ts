import { isDeepStrictEqual } from 'node:util';
import { InputError, quote } from '@shared/errors';
import type { Experiment } from '@shared/experiments/experiment';
import { formatSeeds } from '@shared/experiments/seeds';
import type { SolutionSpread } from '@shared/experiments/spread';
import { LIMITS } from '@shared/limits';
import type { TrialIdentity } from '@shared/run/summary';
import { planRun, type RunPlan } from './runPlan';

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

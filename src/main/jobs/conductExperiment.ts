import {
  countSeeds,
  type ExperimentResult,
  type SweepAxis,
  type SweepPoint,
  type SeedRange,
} from '@shared/experiments/experiment';
import type { Scenario } from '@shared/scenario/scenario';
import { computeAllan } from '../analysis/experiments/allan';
import { Ensemble, type Batch } from '../analysis/experiments/ensemble';
import { compareWithStudy, STUDY_CASES } from '../analysis/experiments/study';
import type { computeTrials, Sampling, samplingOf } from '../analysis/experiments/trial';
import { packRow } from '../archive/checksum';
import type { PackedExperiment } from '../archive/experimentRepository';
import type { Supervision } from './task';
import { WorkerPool } from './workerPool';

export type Design =
  | { kind: 'montecarlo' | 'study' | 'allan' }
  | { kind: 'sweep'; axes: SweepAxis[]; points: Pick<SweepPoint, 'base' | 'parameters'>[] };

export type ExperimentPlan = Design & {
  name: string;
  scenario: Scenario;
  seeds: SeedRange;
  filters: string[];
  batches: Batch[];
  workers?: number;
};

type TrialPool = WorkerPool<{ sampling: typeof samplingOf; trials: typeof computeTrials }>;

/** Each progress report becomes an event for the page, so an experiment makes only this many. */
const PROGRESS_REPORTS = 200;

/** An experiment has threads of its own, so that a run that is asked for meanwhile need not wait. */
export async function conductExperiment(
  plan: ExperimentPlan,
  workerFile: string,
  supervision: Supervision,
): Promise<PackedExperiment> {
  const { kind, name, scenario, seeds, filters, workers } = plan;
  const pool: TrialPool = new WorkerPool(workerFile, { threads: workers });
  const result = await resultOf(plan, pool, supervision).finally(() => pool.close());
  const createdAt = new Date().toISOString();
  return {
    summary: { kind, name, createdAt, seeds, trials: countSeeds(seeds), filters },
    contents: packRow({ scenario, ...result }),
  };
}

async function resultOf(
  plan: ExperimentPlan,
  pool: TrialPool,
  supervision: Supervision,
): Promise<ExperimentResult> {
  if (plan.kind === 'allan') return computeAllan(plan.scenario);
  if (plan.kind === 'montecarlo') {
    const sampling = await pool.perform('sampling', plan.scenario, supervision);
    const { measures, histories } = await gather(plan, pool, supervision, sampling);
    const details = measures.map((tally, i) => ({
      trials: tally.trials(),
      history: histories[i].history(),
    }));
    return {
      kind: 'montecarlo',
      solutions: measures.map((tally) => tally.spread()),
      details: { timeS: sampling.timeS, solutions: details },
    };
  }

  const { measures } = await gather(plan, pool, supervision);
  const spreads = measures.map((tally) => tally.spread());
  if (plan.kind === 'sweep') {
    const solutions = spreads.map((spread, i) => ({ ...plan.points[i], ...spread }));
    return { kind: 'sweep', axes: plan.axes, solutions };
  }
  return compareWithStudy(spreads.slice(0, STUDY_CASES.length), spreads.slice(STUDY_CASES.length));
}

async function gather(
  { batches, seeds }: ExperimentPlan,
  pool: TrialPool,
  { signal, onProgress }: Supervision,
  sampling?: Sampling,
): Promise<Ensemble> {
  const ensemble = new Ensemble(batches, seeds, sampling);
  const { taskCount: orderCount } = ensemble;
  const trials = countSeeds(seeds);
  const tasksPerReport = Math.ceil(orderCount / PROGRESS_REPORTS);
  let done = 0;
  for await (const results of pool.performEach('trials', ensemble.inputs(), signal)) {
    ensemble.add(results);
    if (++done % tasksPerReport !== 0) continue;
    const stage = `Seed ${Math.ceil((done * trials) / orderCount)} of ${trials}`;
    onProgress?.({ fraction: done / orderCount, stage });
  }
  return ensemble;
}

import type { ExperimentResult } from '@shared/experiments/experiment';
import { countSeeds } from '@shared/experiments/seeds';
import { Ensemble } from '../analysis/experiments/ensemble';
import { compareWithStudy, STUDY_CASES } from '../analysis/experiments/study';
import type { Sampling } from '../analysis/experiments/trial';
import type { Supervision, WorkerPool } from '../jobs/workerPool';
import type { ExperimentPlan } from './experimentPlan';

/** Every progress report becomes an event for the page. */
const PROGRESS_REPORTS = 200;

export async function conductExperiment(
  plan: ExperimentPlan,
  pool: WorkerPool,
  supervision: Supervision,
): Promise<ExperimentResult> {
  if (plan.kind === 'allan') return pool.perform('allan', plan.scenario, supervision);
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
  pool: WorkerPool,
  { signal, onProgress }: Supervision,
  sampling?: Sampling,
): Promise<Ensemble> {
  const ensemble = new Ensemble(batches, seeds, sampling);
  const { orderCount } = ensemble;
  const trials = countSeeds(seeds);
  const ordersPerReport = Math.ceil(orderCount / PROGRESS_REPORTS);
  let done = 0;
  for await (const results of pool.performEach('trials', ensemble.orders(), signal)) {
    ensemble.add(results);
    if (++done % ordersPerReport !== 0) continue;
    const stage = `Seed ${Math.ceil((done * trials) / orderCount)} of ${trials}`;
    onProgress?.({ fraction: done / orderCount, stage });
  }
  return ensemble;
}

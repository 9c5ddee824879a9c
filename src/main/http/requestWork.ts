/**
 * Worker threads parse and check the requests that may be large. A scenario with a recorded track takes
 * seconds, so the main thread passes on its bytes, and then its plan, without looking into either.
 */
import { EXPERIMENT_TITLES, type Experiment } from '@shared/experiments/experiment';
import { LIMITS } from '@shared/limits';
import { unpack } from '@shared/pack';
import type { TrialIdentity } from '@shared/run/summary';
import { scenarioSchema } from '@shared/scenario/scenario';
import { planRequestSchema } from '@shared/sky/planning';
import { serialized } from '../jobs/task';
import type { Performer } from '../jobs/workerPool';
import { planExperiment, planTrial } from '../service/experimentPlan';
import { readInputFile } from '../service/inputs';
import { planRun } from '../service/runPlan';
import {
  experimentRequestSchema,
  parseBody,
  requestedScenario,
  runRequestSchema,
  planSolveForm,
} from './requests';

export const REQUEST_WORK = {
  run(body: Uint8Array) {
    const { scenario, ...options } = parseBody(body, runRequestSchema);
    const plan = planRun(requestedScenario(scenario), options);
    return { title: plan.name, plan: serialized(plan) };
  },

  experiment(body: Uint8Array) {
    const { kind, scenario, ...options } = parseBody(body, experimentRequestSchema);
    const plan = planExperiment(kind, requestedScenario(scenario), options);
    const kindTitle = EXPERIMENT_TITLES[kind];
    const title = plan.name === kindTitle ? kindTitle : `${kindTitle}: ${plan.name}`;
    return { title, plan: serialized(plan) };
  },

  trial: ({ packed, trial }: { packed: Uint8Array; trial: TrialIdentity }) =>
    serialized(planTrial(unpack(packed) as Experiment, trial)),
  sky: (body: Uint8Array) => serialized(parseBody(body, planRequestSchema)),
  flight: (body: Uint8Array) => serialized(parseBody(body, scenarioSchema)),
  solve: planSolveForm,
  offeredFile: (path: string) => readInputFile(path, LIMITS.runFileBytes),
};

export type RequestWorkers = Performer<typeof REQUEST_WORK>;

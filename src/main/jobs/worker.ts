import type { MessagePort } from 'node:worker_threads';
import { InputError, messageOf } from '@shared/errors';
import type { Scenario } from '@shared/scenario/scenario';
import { outcomeOf } from '@shared/scenario/warnings';
import { computeRun, computeSolutions, type ProgressListener } from '../analysis/computeRun';
import { computeAllan } from '../analysis/experiments/allan';
import { computeTrials, samplingOf } from '../analysis/experiments/trial';
import { planSky } from '../analysis/planSky';
import type { FileOrder } from '../formats/readFile';
import { flightOf } from '../sim/flight';
import { solveFiles } from './solveFiles';

const WORK = {
  run: computeRun,
  solutions: computeSolutions,
  sampling: samplingOf,
  trials: computeTrials,
  allan: computeAllan,
  plan: planSky,
  flight: (scenario: Scenario) => outcomeOf(flightOf(scenario), scenario.untilS),
  solve: solveFiles,
  // Loaded here, so that a run starts sooner.
  file: async (order: FileOrder) => (await import('../formats/readFile')).readFile(order),
};

export type WorkName = keyof typeof WORK;
export type OrderOf<Name extends WorkName> = Parameters<(typeof WORK)[Name]>[0];
export type ResultOf<Name extends WorkName> = Awaited<ReturnType<(typeof WORK)[Name]>>;

export interface Task {
  name: WorkName;
  order: unknown;
  progressPort: MessagePort;
}

/** An error loses its class between threads, so it travels as a value. */
export type Outcome = { result: unknown } | { refusal: string } | { failure: string };

export default async function perform({ name, order, progressPort }: Task): Promise<Outcome> {
  const work = WORK[name] as (order: unknown, onProgress: ProgressListener) => unknown;
  try {
    return { result: await work(order, (progress) => progressPort.postMessage(progress)) };
  } catch (error) {
    return error instanceof InputError ? { refusal: error.message } : { failure: messageOf(error) };
  } finally {
    progressPort.close();
  }
}

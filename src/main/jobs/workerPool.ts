import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Progress } from '@shared/api';
import { InputError } from '@shared/errors';
import type {
  ComputedRun,
  ComputedSolution,
  RunOrder,
  SolutionsOrder,
} from '../analysis/computeRun';
import type { Outcome, Task } from './worker';

export interface Supervision {
  /** Aborting it ends the worker at once. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const IDLE_TIMEOUT_MS = 60_000;

/** Computes runs on worker threads, which start when they are first needed. */
export class WorkerPool {
  private readonly pool: Piscina<Task<unknown>, Outcome<unknown>>;

  constructor(workerFile: string) {
    this.pool = new Piscina({
      filename: pathToFileURL(workerFile).href,
      minThreads: 0,
      maxThreads: availableParallelism(),
      idleTimeout: IDLE_TIMEOUT_MS,
    });
  }

  computeRun(order: RunOrder, supervision: Supervision): Promise<ComputedRun> {
    return this.perform('run', order, supervision);
  }

  computeSolutions(order: SolutionsOrder, supervision: Supervision): Promise<ComputedSolution[]> {
    return this.perform('solutions', order, supervision);
  }

  /** `name` is that of a function in worker.ts. */
  private async perform<Result>(
    name: string,
    order: unknown,
    { signal, onProgress }: Supervision,
  ): Promise<Result> {
    const { port1: listener, port2: progressPort } = new MessageChannel();
    if (onProgress) listener.on('message', onProgress);
    try {
      const outcome = await this.pool.run(
        { order, progressPort },
        { name, signal, transferList: [progressPort] },
      );
      if ('refusal' in outcome) throw new InputError(outcome.refusal);
      return outcome.result as Result;
    } finally {
      listener.close();
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Progress } from '@shared/api';
import { InputError } from '@shared/errors';
import type { ComputedRun, RunOrder } from '../analysis/computeRun';
import type { Outcome, Task } from './worker';

export interface Supervision {
  /** Aborting it ends the worker at once. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const IDLE_TIMEOUT_MS = 60_000;

/** Computes runs on worker threads, which start when they are first needed. */
export class WorkerPool {
  private readonly pool: Piscina<Task, Outcome>;

  constructor(workerFile: string) {
    this.pool = new Piscina({
      filename: pathToFileURL(workerFile).href,
      minThreads: 0,
      maxThreads: availableParallelism(),
      idleTimeout: IDLE_TIMEOUT_MS,
    });
  }

  async compute(order: RunOrder, { signal, onProgress }: Supervision): Promise<ComputedRun> {
    const { port1: listener, port2: progressPort } = new MessageChannel();
    if (onProgress) listener.on('message', onProgress);
    try {
      const outcome = await this.pool.run(
        { order, progressPort },
        { signal, transferList: [progressPort] },
      );
      if ('refusal' in outcome) throw new InputError(outcome.refusal);
      return outcome;
    } finally {
      listener.close();
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

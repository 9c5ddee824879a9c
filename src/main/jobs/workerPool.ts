import { setMaxListeners } from 'node:events';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import type { Progress } from '@shared/api';
import { InputError, messageOf } from '@shared/errors';
import type { OrderOf, Outcome, ResultOf, Task, WorkName } from './worker';

export interface Supervision {
  /** Aborting it ends the worker at once. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const IDLE_TIMEOUT_MS = 60_000;
/** Left to itself, V8 grows this over a long experiment, and holds 60 MB more a thread. */
const YOUNG_GENERATION_MB = 12;
/** Enough that no thread waits while the oldest order is still being worked on. */
const ORDERS_PER_THREAD = 4;

/** Worker threads, which start when they are first needed. */
export class WorkerPool {
  private pool: Piscina<Task, Outcome> | undefined;

  constructor(
    private readonly workerFile: string,
    private readonly threads = availableParallelism(),
  ) {}

  async perform<Name extends WorkName>(
    name: Name,
    order: OrderOf<Name>,
    { signal, onProgress }: Supervision,
  ): Promise<ResultOf<Name>> {
    const { port1: listener, port2: progressPort } = new MessageChannel();
    if (onProgress) listener.on('message', onProgress);
    try {
      const task = { name, order, progressPort };
      const pool = (this.pool ??= this.start());
      const outcome = await pool
        .run(task, { signal, transferList: [progressPort] })
        .catch((error: unknown) => {
          throw signal?.aborted ? error : deadWorker(error);
        });
      if ('refusal' in outcome) throw new InputError(outcome.refusal);
      if ('failure' in outcome) throw new Error(outcome.failure);
      return outcome.result as ResultOf<Name>;
    } finally {
      listener.close();
    }
  }

  /** Yields the results in order, and holds only a few at a time. */
  async *performEach<Name extends WorkName>(
    name: Name,
    orders: Iterable<OrderOf<Name>>,
    signal?: AbortSignal,
  ): AsyncGenerator<ResultOf<Name>> {
    if (signal) setMaxListeners(0, signal);
    const pending: Promise<ResultOf<Name>>[] = [];
    for (const order of orders) {
      const result = this.perform(name, order, { signal });
      // The first failure is thrown in its turn. Those behind it would go unhandled.
      result.catch(() => undefined);
      pending.push(result);
      const surplus = pending.length - ORDERS_PER_THREAD * this.threads;
      for (const oldest of pending.splice(0, surplus)) yield await oldest;
    }
    for (const result of pending) yield await result;
  }

  /** Gives long work threads of its own, so that a run that is asked for meanwhile need not wait. */
  async apart<Result>(
    threads: number | undefined,
    work: (pool: WorkerPool) => Promise<Result>,
  ): Promise<Result> {
    const pool = new WorkerPool(this.workerFile, threads);
    try {
      return await work(pool);
    } finally {
      await pool.close();
    }
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private start(): Piscina<Task, Outcome> {
    // Loaded here, so that a command with no worker starts sooner; and from beside the worker's file,
    // because Piscina starts threads on a file of its own, which must not be in Electron's asar either.
    const piscina = createRequire(this.workerFile)('piscina') as { Piscina: typeof Piscina };
    return new piscina.Piscina({
      filename: pathToFileURL(this.workerFile).href,
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: IDLE_TIMEOUT_MS,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
  }
}

function deadWorker(cause: unknown): Error {
  const ranOutOfMemory = (cause as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
  const advice = ranOutOfMemory ? 'try a shorter run or fewer filters' : 'try again';
  const reason = ranOutOfMemory ? 'it ran out of memory' : messageOf(cause);
  return new Error(`a worker thread died (${reason}), and nothing was saved; ${advice}`, { cause });
}

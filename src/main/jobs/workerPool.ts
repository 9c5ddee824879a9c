import { setMaxListeners } from 'node:events';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { messageOf } from '@shared/errors';
import {
  resultOf,
  transferListOf,
  type Supervision,
  type Outcome,
  type Report,
  type Task,
  type Work,
} from './task';

export type InputOf<Table extends Work, Name extends keyof Table> = Parameters<Table[Name]>[0];
export type ResultOf<Table extends Work, Name extends keyof Table> = Awaited<
  ReturnType<Table[Name]>
>;

/** Calls the functions of a `Work` table by name, in other threads or in this one. */
export interface Performer<Table extends Work> {
  perform<Name extends keyof Table & string>(
    name: Name,
    input: InputOf<Table, Name>,
    supervision?: Supervision,
  ): Promise<ResultOf<Table, Name>>;
  close(): Promise<void>;
}

export interface PoolOptions {
  /** By default there is one thread for each core. */
  threads?: number;
  /**
   * This many threads are kept ready once the pool has started, as starting one takes over 100 ms.
   */
  readyThreads?: number;
  tasksPerThread?: number;
  /**
   * A thread that has SQLite open must never be terminated while others hold locks. In a permanent
   * pool an abort is passed to the work. In any other it terminates the thread at once.
   */
  isPermanent?: boolean;
}

const IDLE_TIMEOUT_MS = 60_000;
/**
 * Without a limit, V8 grows its young generation during a long experiment, by 60 MB for each
 * thread.
 */
const YOUNG_GENERATION_MB = 12;
/** With this many tasks queued, no thread is idle while the oldest task is still running. */
const TASKS_PER_THREAD = 4;

/** A pool of worker threads, which start when they are first needed. */
export class WorkerPool<Table extends Work> implements Performer<Table> {
  private pool: Piscina<Task, void> | undefined;
  private readonly threads: number;

  constructor(
    private readonly workerFile: string,
    private readonly options: PoolOptions = {},
  ) {
    this.threads = options.threads ?? availableParallelism();
  }

  /** Large byte arrays in `input` are transferred, and are empty afterwards. */
  async perform<Name extends keyof Table & string>(
    name: Name,
    input: InputOf<Table, Name>,
    { signal, onProgress, onWait }: Supervision = {},
  ): Promise<ResultOf<Table, Name>> {
    const { port1: listener, port2: port } = new MessageChannel();
    const outcome = new Promise<Outcome>((resolve) => {
      listener.on('message', (report: Report) => {
        if ('progress' in report) onProgress?.(report.progress);
        else if ('wait' in report) onWait?.(report.wait);
        else resolve(report);
      });
    });
    const askToStop = (): void => listener.postMessage('stop');
    if (signal?.aborted) askToStop();
    signal?.addEventListener('abort', askToStop);
    const endingSignal = this.options.isPermanent ? undefined : signal;
    try {
      const transferList = [port, ...transferListOf(input)];
      await this.start()
        .run({ name, input, port }, { signal: endingSignal, transferList })
        .catch((error: unknown) => {
          throw endingSignal?.aborted ? error : deadWorker(error);
        });
      return resultOf(await outcome) as ResultOf<Table, Name>;
    } finally {
      signal?.removeEventListener('abort', askToStop);
      listener.close();
    }
  }

  /** Yields the results in order, and holds only a few at a time. */
  async *performEach<Name extends keyof Table & string>(
    name: Name,
    inputs: Iterable<InputOf<Table, Name>>,
    signal?: AbortSignal,
  ): AsyncGenerator<ResultOf<Table, Name>> {
    if (signal) setMaxListeners(0, signal);
    const pending: Promise<ResultOf<Table, Name>>[] = [];
    for (const input of inputs) {
      const result = this.perform(name, input, { signal });
      // The first failure is thrown when its result is awaited. Later ones would be unhandled rejections.
      result.catch(() => undefined);
      pending.push(result);
      const surplus = pending.length - TASKS_PER_THREAD * this.threads;
      for (const oldest of pending.splice(0, surplus)) yield await oldest;
    }
    for (const result of pending) yield await result;
  }

  /** Starts the threads that are kept ready, before the first task comes. */
  warmUp(): void {
    this.start();
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private start(): Piscina<Task, void> {
    if (this.pool) return this.pool;
    const { readyThreads = 0, tasksPerThread = 1, isPermanent } = this.options;
    // Piscina is loaded late, so that a command with no worker starts sooner. It is loaded from beside the
    // worker's file, as it starts threads from a file of its own, which must be outside Electron's asar.
    const piscina = createRequire(this.workerFile)('piscina') as { Piscina: typeof Piscina };
    this.pool = new piscina.Piscina({
      filename: pathToFileURL(this.workerFile).href,
      minThreads: readyThreads,
      maxThreads: this.threads,
      concurrentTasksPerWorker: tasksPerThread,
      idleTimeout: isPermanent ? Infinity : IDLE_TIMEOUT_MS,
      // A thread that idles in Atomics.wait never frees the large buffers of its last task.
      atomics: 'disabled',
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    // A thread that dies with no task is replaced, and nobody has to be told.
    this.pool.on('error', () => undefined);
    return this.pool;
  }
}

/**
 * A command has nothing else to do and would only wait for a thread to start, so it works in its
 * own.
 */
export function inThisThread<Table extends Work>(load: () => Promise<Table>): Performer<Table> {
  return {
    async perform(name, input, supervision = {}) {
      const work = await load();
      return (await work[name](input, supervision)) as never;
    },
    close: () => Promise.resolve(),
  };
}

function deadWorker(cause: unknown): Error {
  const ranOutOfMemory = (cause as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
  const advice = ranOutOfMemory ? 'try a shorter run or fewer filters' : 'try again';
  const reason = ranOutOfMemory ? 'it ran out of memory' : messageOf(cause);
  return new Error(`a worker thread died (${reason}), and nothing was saved; ${advice}`, { cause });
}

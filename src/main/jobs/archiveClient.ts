import { EventEmitter } from 'node:events';
import type { RepairReport } from '@shared/api';
import { DamageError } from '../archive/failures';
import type { ArchiveCall, ArchiveSession, Roles } from './archiveSession';
import type { Supervision } from './task';
import { WorkerPool, type Performer } from './workerPool';

type CallWork = { call: ArchiveSession['call'] };
type InputOf<Method> = Method extends (input: infer Input, ...rest: never[]) => unknown
  ? Input
  : never;
type ResultOf<Method> = Method extends (...args: never[]) => infer Result ? Awaited<Result> : never;

/** These are the threads in which the calls of each role are made. */
export interface ArchiveThreads extends Record<keyof Roles, Performer<CallWork>> {
  warmUp(): void;
}

const WATCH_INTERVAL_MS = 1000;
/** A call that waits for a lock sleeps, so one thread can hold any number of them. */
const WAITING_CALLS = 10_000;

export function archiveThreads(workerFile: string): ArchiveThreads {
  const single = { threads: 1, readyThreads: 1, tasksPerThread: WAITING_CALLS, isPermanent: true };
  // One reader stays free for a short run while another loads a long one.
  const reader = new WorkerPool<CallWork>(workerFile, {
    threads: 4,
    readyThreads: 2,
    isPermanent: true,
  });
  return {
    lists: new WorkerPool<CallWork>(workerFile, single),
    writer: new WorkerPool<CallWork>(workerFile, single),
    reader,
    warmUp: () => reader.warmUp(),
  };
}

/** A command has nothing else to do while it waits for the archive, so it needs no other thread. */
export function archiveInThisThread(session: ArchiveSession): ArchiveThreads {
  const performer: Performer<CallWork> = {
    perform: async (_name, call, supervision = {}) =>
      (await session.call(call, supervision)) as never,
    close() {
      session.close();
      return Promise.resolve();
    },
  };
  return { lists: performer, reader: performer, writer: performer, warmUp: () => undefined };
}

/**
 * Gives the main thread access to the archive. No method blocks, as each calls an `ArchiveSession`.
 */
export class ArchiveClient {
  /** `change` is emitted when any process changes the archive, and when `hasMetDamage` changes. */
  readonly events = new EventEmitter<{ change: []; wait: [message: string] }>();
  hasMetDamage = false;

  private ownWrites = 0;
  private version: string | undefined;
  private watcher: NodeJS.Timeout | undefined;
  /** Changes wait for a repair, and then go to the new archive. This promise never rejects. */
  private repairing: Promise<unknown> = Promise.resolve();
  private readonly calls = new Set<Promise<unknown>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly threads: ArchiveThreads,
    private currentPath: string,
  ) {}

  get path(): string {
    return this.currentPath;
  }

  list<Method extends keyof Roles['lists']>(
    method: Method,
    input: InputOf<Roles['lists'][Method]>,
  ): Promise<ResultOf<Roles['lists'][Method]>> {
    return this.call('lists', method, input);
  }

  load<Method extends keyof Roles['reader']>(
    method: Method,
    id: number,
    supervision?: Supervision,
  ): Promise<ResultOf<Roles['reader'][Method]>> {
    return this.call('reader', method, id, supervision);
  }

  async checkWritable(): Promise<void> {
    await this.repairing;
    await this.call('writer', 'checkWritable', null);
  }

  async write<Method extends keyof Roles['writer']>(
    method: Method,
    input: InputOf<Roles['writer'][Method]>,
    supervision?: Supervision,
  ): Promise<ResultOf<Roles['writer'][Method]>> {
    await this.repairing;
    const result = await this.call<ResultOf<Roles['writer'][Method]>>(
      'writer',
      method,
      input,
      supervision,
    );
    await this.noteWrite();
    return result;
  }

  /** Copies what can be read to `newFile`, and goes on with that. */
  repair(newFile: string, supervision: Supervision): Promise<RepairReport> {
    const repair = this.repairing.then(async () => {
      const report = await this.call<RepairReport>('writer', 'repair', newFile, supervision);
      this.currentPath = newFile;
      this.hasMetDamage = false;
      await this.noteWrite();
      return report;
    });
    this.repairing = repair.catch(() => undefined);
    return repair;
  }

  /** Polls the archive until the client is closed, and emits `change` for what other processes do. */
  async watch(): Promise<void> {
    const poll = async (): Promise<void> => {
      const known = this.version;
      await this.refresh();
      if (this.version === known) return;
      // A backup may have been restored. Any damage that is left will be met again.
      this.hasMetDamage = false;
      this.events.emit('change');
    };
    this.watcher = setInterval(() => void poll(), WATCH_INTERVAL_MS);
    await this.refresh();
    this.threads.warmUp();
  }

  /** Ends every wait for a lock. A result that was waiting is then in a recovery file. */
  stopWaiting(): void {
    clearInterval(this.watcher);
    this.watcher = undefined;
    this.closing.abort();
  }

  async close(): Promise<void> {
    this.stopWaiting();
    while (this.calls.size > 0) await Promise.allSettled(this.calls);
    const { lists, reader, writer } = this.threads;
    await Promise.all([lists.close(), reader.close(), writer.close()]);
  }

  private async noteWrite(): Promise<void> {
    this.ownWrites++;
    // The lists are read at once, so that they can be given if another program then takes the lock.
    if (this.watcher) await this.refresh();
    this.events.emit('change');
  }

  private async refresh(): Promise<void> {
    try {
      this.version = (await this.list('refresh', null)) ?? this.version;
    } catch {
      // The archive is unreadable. The next request that needs it will say so.
    }
  }

  private async call<Result>(
    role: keyof Roles,
    method: string,
    input: unknown,
    supervision: Supervision = {},
  ): Promise<Result> {
    const { path, ownWrites } = this;
    const message: ArchiveCall = { path, role, method, input, ownWrites };
    const call = this.threads[role].perform('call', message, {
      onProgress: supervision.onProgress,
      onWait: supervision.onWait ?? ((text) => this.events.emit('wait', text)),
      signal: AbortSignal.any([
        this.closing.signal,
        ...(supervision.signal ? [supervision.signal] : []),
      ]),
    });
    this.calls.add(call);
    try {
      return (await call) as Result;
    } catch (error) {
      if (error instanceof DamageError && path === this.path && !this.hasMetDamage) {
        this.hasMetDamage = true;
        this.events.emit('change');
      }
      throw error;
    } finally {
      this.calls.delete(call);
    }
  }
}

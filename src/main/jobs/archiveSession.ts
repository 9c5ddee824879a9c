import type { Experiment } from '@shared/experiments/experiment';
import { pack } from '@shared/pack';
import type { OpenRun } from '@shared/run/summary';
import { Archive } from '../archive/archive';
import { READ_PAUSE_MS, waitForLock, WAITING } from '../archive/waiting';
import { ArchiveLists } from './archiveLists';
import { ArchiveWriter } from './archiveWriter';
import { release, type Supervision } from './task';

/**
 * For so long a writer keeps new readers out, while those who are reading finish. Readers never
 * wait in SQLite, so that one thread can serve several of them.
 */
const WRITER_BUSY_TIMEOUT_MS = 20;

/** Loads whole runs and experiments. */
class ArchiveReader {
  constructor(private readonly archive: Archive) {}

  run(id: number, supervision: Supervision): Promise<OpenRun> {
    return this.read(() => this.archive.load(id), supervision);
  }

  experiment(id: number, supervision: Supervision): Promise<Experiment> {
    return this.read(() => this.archive.experiments.load(id), supervision);
  }

  async packedRun(id: number, supervision: Supervision): Promise<Uint8Array<ArrayBuffer>> {
    return packAndRelease(await this.run(id, supervision));
  }

  async packedExperiment(id: number, supervision: Supervision): Promise<Uint8Array<ArrayBuffer>> {
    return packAndRelease(await this.experiment(id, supervision));
  }

  private read<Result>(read: () => Result, { signal, onWait }: Supervision): Promise<Result> {
    return waitForLock(read, {
      pauseMs: READ_PAUSE_MS,
      signal,
      onLongWait: () => onWait?.(WAITING),
    });
  }
}

function packAndRelease(data: object): Uint8Array<ArrayBuffer> {
  const packed = pack(data);
  release(data);
  return packed;
}

/** In the app each role has threads of its own, so that no list waits behind a long save or load. */
export interface Roles {
  lists: ArchiveLists;
  reader: ArchiveReader;
  writer: ArchiveWriter;
}

export interface ArchiveCall {
  path: string;
  role: keyof Roles;
  method: string;
  order: unknown;
  /** How many changes this process has finished. */
  ownWrites: number;
}

type Methods = Record<string, (order: unknown, supervision: Supervision) => unknown>;

/** One thread's connections to the archive. */
export class ArchiveSession {
  private current: { path: string; roles: Roles } | undefined;
  private readonly archives: Archive[] = [];

  call({ path, role, method, order, ownWrites }: ArchiveCall, supervision: Supervision): unknown {
    const { roles } = this.current?.path === path ? this.current : this.open(path);
    roles.lists.noteOwnWrites(ownWrites);
    return (roles[role] as unknown as Methods)[method](order, supervision);
  }

  close(): void {
    for (const archive of this.archives.splice(0)) archive.close();
    this.current = undefined;
  }

  /** After a repair the path changes. A connection is made only when it is first used. */
  private open(path: string): { path: string; roles: Roles } {
    this.close();
    const [forReading, forWriting] = [
      new Archive(path, 0),
      new Archive(path, WRITER_BUSY_TIMEOUT_MS),
    ];
    this.archives.push(forReading, forWriting);
    const roles = {
      lists: new ArchiveLists(forReading),
      reader: new ArchiveReader(forReading),
      writer: new ArchiveWriter(forWriting, path),
    };
    this.current = { path, roles };
    return this.current;
  }
}

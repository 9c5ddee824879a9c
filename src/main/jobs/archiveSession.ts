import type { Experiment } from '@shared/experiments/experiment';
import { pack } from '@shared/pack';
import { packOpenRun } from '@shared/run/codec';
import type { OpenRun } from '@shared/run/summary';
import { Archive } from '../archive/archive';
import { READ_PAUSE_MS, waitForLock, WAITING } from '../archive/waiting';
import { toFormat1 } from '../formats/run/toFormat1';
import { ArchiveLists } from './archiveLists';
import { ArchiveWriter } from './archiveWriter';
import { release, type Supervision } from './task';

type Bytes = Uint8Array<ArrayBuffer>;

/**
 * A writer waits this long inside SQLite for the current readers to finish, and keeps new ones out
 * meanwhile. Readers never wait inside SQLite, so that one thread can serve several of them.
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

  async packedRun(id: number, supervision: Supervision): Promise<Bytes> {
    return packAndRelease(await this.run(id, supervision), packOpenRun);
  }

  /** Gives what release 1.0.0 could hold of the run, packed as that release packed it. */
  async packedRunOfFormat1(id: number, supervision: Supervision): Promise<Bytes> {
    return packAndRelease(await this.run(id, supervision), (open) => pack(toFormat1(open)));
  }

  async packedExperiment(id: number, supervision: Supervision): Promise<Bytes> {
    return packAndRelease(await this.experiment(id, supervision), pack);
  }

  private read<Result>(read: () => Result, { signal, onWait }: Supervision): Promise<Result> {
    return waitForLock(read, {
      pauseMs: READ_PAUSE_MS,
      signal,
      onLongWait: () => onWait?.(WAITING),
    });
  }
}

function packAndRelease<Data>(data: Data, packData: (data: Data) => Bytes): Bytes {
  const packed = packData(data);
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
  input: unknown;
  /** This counts the changes that this process has finished. */
  ownWrites: number;
}

type Methods = Record<string, (input: unknown, supervision: Supervision) => unknown>;

/** Holds one thread's connections to the archive, and passes each call to its role. */
export class ArchiveSession {
  private current: { path: string; roles: Roles } | undefined;
  private readonly archives: Archive[] = [];

  call({ path, role, method, input, ownWrites }: ArchiveCall, supervision: Supervision): unknown {
    const { roles } = this.current?.path === path ? this.current : this.open(path);
    roles.lists.noteOwnWrites(ownWrites);
    return (roles[role] as unknown as Methods)[method](input, supervision);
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

import type { ArchiveClient } from '../jobs/archiveClient';
import type { Computed } from '../jobs/archiveWriter';
import type { Supervision } from '../jobs/task';
import type { WORK } from '../jobs/work';
import type { Performer } from '../jobs/workerPool';

type WorkKind = 'runs' | 'solves' | 'experiments' | 'files';

/** Each kind of work has threads of its own, so that reading a file never waits behind a long run. */
export interface Workers extends Record<WorkKind, Performer<typeof WORK>> {
  /** An experiment starts more threads from this file. */
  workerFile: string;
}

/** What every use case works with: the archive, the worker threads, and the steps around a save. */
export class Backend {
  /** Why nothing could be saved at launch. It is cleared once something has been saved. */
  launchFailure: string | null = null;

  /**
   * `isAttended` says whether someone sees the progress of work, and could make room on a full
   * disk.
   */
  constructor(
    readonly archive: ArchiveClient,
    readonly workers: Workers,
    private readonly isAttended: boolean,
  ) {}

  /** Checks first that the archive takes writes, so that an hour's work is not done in vain. */
  async compute<Result>(
    work: () => Promise<Result>,
    supervision: Supervision,
  ): Promise<Computed<Result>> {
    await this.archive.checkWritable();
    const result = await work();
    supervision.signal?.throwIfAborted();
    supervision.onCommitting?.();
    return { result, isAttended: this.isAttended };
  }

  /** Waits for a save, and notes that saving works. */
  async saved<Summary>(saving: Promise<Summary>): Promise<Summary> {
    const summary = await saving;
    this.launchFailure = null;
    return summary;
  }
}

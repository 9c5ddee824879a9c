import { setTimeout as sleep } from 'node:timers/promises';
import type { RepairReport } from '@shared/api';
import { ConflictError, messageOf } from '@shared/errors';
import type { ExperimentSummary } from '@shared/experiments/experiment';
import {
  mergeAnnotations,
  withBookmark,
  withoutBookmark,
  type AnnotationChanges,
  type Annotations,
  type BookmarkChange,
} from '@shared/run/annotations';
import type { RunSummary } from '@shared/run/summary';
import { editRun, type SolutionEdit } from '../analysis/editRun';
import type { Archive } from '../archive/archive';
import { unpackRow } from '../archive/checksum';
import type { PackedExperiment } from '../archive/experimentRepository';
import { DamageError, LockedError } from '../archive/failures';
import { RecoveryFile } from '../archive/files';
import { packRun, unpackRun, type PackedRun } from '../archive/packedRun';
import { waitForLock, WAITING, type Waiting } from '../archive/waiting';
import type { ExperimentContents } from '../formats/experimentFile';
import { storedOf, writeRunFile } from '../formats/run/runFile';
import { release, type Supervision } from './task';

/** A write that meets a lock pauses this long between attempts, which lets readers in. */
const WRITE_PAUSE_MS = 50;
const NO_ROOM_PAUSE_MS = 3000;

export interface Computed<Result> {
  result: Result;
  /** If someone is there to make room on a full disk, saving is tried again until it is aborted. */
  isAttended: boolean;
}

/**
 * A change to a run's solutions. `after` is the whole run, so that a file can keep it if saving
 * fails.
 */
interface RunChange {
  before: RunSummary;
  after: PackedRun;
}

/** The new solutions are the last of `after`. Those in `defaultNames` were not named by the user. */
export interface Addition extends RunChange {
  defaultNames: string[];
}

type AnnotationEdit =
  { changes: AnnotationChanges } | { bookmark: BookmarkChange } | { removedBookmarkS: number };

/**
 * Makes every change to the archive. Those that wait for a lock are made in the order they were
 * asked for.
 */
export class ArchiveWriter {
  private readonly queue: symbol[] = [];

  constructor(
    private readonly archive: Archive,
    private readonly path: string,
  ) {}

  /** A lock is no obstacle, as it will probably be gone by the time there is something to save. */
  checkWritable(): void {
    try {
      this.archive.checkWritable();
    } catch (error) {
      if (!(error instanceof LockedError)) throw error;
    }
  }

  saveRun(
    { result, isAttended }: Computed<PackedRun>,
    supervision: Supervision,
  ): Promise<RunSummary> {
    const save = (): RunSummary => this.archive.save(result);
    return this.saveComputed(save, this.runRecovery(result), isAttended, supervision);
  }

  /** If the run was changed while these solutions were computed, they join it as it is now. */
  addSolutions(
    { result: { before, after, defaultNames }, isAttended }: Computed<Addition>,
    supervision: Supervision,
  ): Promise<RunSummary> {
    const { id } = before;
    let change = { before, after };
    const save = (): RunSummary => {
      for (;;) {
        const saved = this.replaceUnlessChanged(change);
        if (saved) return saved;
        const solutions = unpackRun(after).run.solutions.slice(before.solutions.length);
        const edits = solutions.map((solution): SolutionEdit => {
          return { kind: 'add', solution, hasDefaultName: defaultNames.includes(solution.name) };
        });
        change = this.loadAndEdit(id, edits);
      }
    };
    return this.saveComputed(save, this.runRecovery(after), isAttended, supervision);
  }

  /**
   * The run is measured outside the transaction, which keeps the lock short. If another process
   * changes the run meanwhile, the edits are made again on what that process saved.
   */
  async editSolutions(
    { id, edits, changes }: { id: number; edits: SolutionEdit[]; changes?: AnnotationChanges },
    supervision: Supervision,
  ): Promise<RunSummary> {
    let change: RunChange | undefined;
    const save = (): RunSummary => {
      for (;;) {
        // What was worked out is kept while the write waits for a lock.
        change ??= this.loadAndEdit(id, edits);
        // Annotations that would be refused are refused before anything is written.
        if (changes) mergeAnnotations(change.before, changes);
        const saved = this.replaceUnlessChanged(change);
        if (saved) return saved;
        change = undefined;
      }
    };
    const summary = await this.write(save, supervision);
    return changes ? this.annotate({ id, edit: { changes } }, supervision) : summary;
  }

  saveExperiment(
    { result, isAttended }: Computed<PackedExperiment>,
    supervision: Supervision,
  ): Promise<ExperimentSummary> {
    const recovery = new RecoveryFile(this.path, 'experiment', async () => {
      const { writeExperimentFile } = await import('../formats/experimentFile');
      const contents = unpackRow(result.contents) as ExperimentContents;
      return writeExperimentFile({ summary: result.summary, contents });
    });
    const save = (): ExperimentSummary => this.archive.experiments.save(result);
    return this.saveComputed(save, recovery, isAttended, supervision);
  }

  importRun(run: PackedRun, supervision: Supervision): Promise<RunSummary> {
    return this.write(() => this.archive.save(run), supervision);
  }

  importExperiment(
    experiment: PackedExperiment,
    supervision: Supervision,
  ): Promise<ExperimentSummary> {
    return this.write(() => this.archive.experiments.save(experiment), supervision);
  }

  annotate(
    { id, edit }: { id: number; edit: AnnotationEdit },
    supervision: Supervision,
  ): Promise<RunSummary> {
    return this.write(() => this.archive.annotate(id, (run) => edited(run, edit)), supervision);
  }

  deleteRun(id: number, supervision: Supervision): Promise<void> {
    return this.write(() => this.archive.delete(id), supervision);
  }

  trashRun(id: number, supervision: Supervision): Promise<void> {
    return this.write(() => this.archive.trash(id), supervision);
  }

  restoreRun(id: number, supervision: Supervision): Promise<RunSummary> {
    return this.write(() => this.archive.restore(id), supervision);
  }

  emptyTrash(trashedUntil: Date, supervision: Supervision): Promise<void> {
    return this.write(() => this.archive.emptyTrash(trashedUntil), supervision);
  }

  deleteExperiment(id: number, supervision: Supervision): Promise<void> {
    return this.write(() => this.archive.experiments.delete(id), supervision);
  }

  /**
   * A repair only reads this archive, but takes its turn so that the copy has every earlier change.
   */
  async repair(newFile: string, supervision: Supervision): Promise<RepairReport> {
    const { repairArchive } = await import('../archive/repair/repairArchive');
    return this.write(() => repairArchive(this.path, newFile, supervision), supervision);
  }

  private loadAndEdit(id: number, edits: SolutionEdit[]): RunChange {
    const open = this.archive.load(id);
    const after = packRun(storedOf(editRun(open, edits)));
    release(open.run);
    return { before: open.summary, after };
  }

  /** Gives undefined, and writes nothing, if the run's solutions are no longer those of `before`. */
  private replaceUnlessChanged({ before, after }: RunChange): RunSummary | undefined {
    try {
      return this.archive.replaceSolutions(before.id, before, after);
    } catch (error) {
      if (error instanceof ConflictError) return undefined;
      throw error;
    }
  }

  private async write<Result>(
    attempt: () => Result | Promise<Result>,
    { signal, onWait }: Supervision,
    onLongWait: Waiting['onLongWait'] = () => onWait?.(WAITING),
  ): Promise<Result> {
    const ticket = Symbol();
    this.queue.push(ticket);
    const isTurn = (): boolean => this.queue[0] === ticket;
    try {
      return await waitForLock(attempt, { pauseMs: WRITE_PAUSE_MS, signal, isTurn, onLongWait });
    } finally {
      this.queue.splice(this.queue.indexOf(ticket), 1);
    }
  }

  /** Saves a computed result. If that fails, the result is kept in a file that the error names. */
  private async saveComputed<Result>(
    save: () => Result,
    recovery: RecoveryFile,
    isAttended: boolean,
    supervision: Supervision,
  ): Promise<Result> {
    const { signal, onWait } = supervision;
    // The file is written early in a wait, so that the result outlasts a Ctrl-C or a crash.
    const onLongWait = async (): Promise<void> => {
      const path = await recovery.write();
      onWait?.(path ? `${WAITING} Meanwhile the result is kept in ${path}.` : WAITING);
    };
    for (let attempts = 0; ; attempts++) {
      try {
        const saved = await this.write(save, supervision, onLongWait);
        await recovery.remove();
        return saved;
      } catch (error) {
        const path = await recovery.write();
        if (path) {
          throw extended(
            error,
            `The result is kept in ${path}; open that in Pelorus, or give it to "pelorus import".`,
          );
        }
        if (!isAttended || signal?.aborted) {
          throw extended(error, 'No folder would take the result as a file either.');
        }
        if (attempts === 0) {
          onWait?.('No disk takes the result. Free some space, and it will be saved.');
        }
        await sleep(NO_ROOM_PAUSE_MS, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  private runRecovery(run: PackedRun): RecoveryFile {
    return new RecoveryFile(this.path, 'run', () => Promise.resolve(writeRunFile(unpackRun(run))));
  }
}

function edited(current: Annotations, edit: AnnotationEdit): Annotations {
  if ('changes' in edit) return mergeAnnotations(current, edit.changes);
  const bookmarks =
    'bookmark' in edit
      ? withBookmark(current.bookmarks, edit.bookmark)
      : withoutBookmark(current.bookmarks, edit.removedBookmarkS);
  return { ...current, bookmarks };
}

function extended(cause: unknown, sentence: string): Error {
  const Failure = cause instanceof DamageError ? DamageError : Error;
  return new Failure(`${messageOf(cause)}. ${sentence}`, { cause });
}

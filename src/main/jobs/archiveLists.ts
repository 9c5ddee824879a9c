import { isDeepStrictEqual } from 'node:util';
import type { ExperimentSummary } from '@shared/experiments/experiment';
import type { RunSummary, TrialIdentity } from '@shared/run/summary';
import type { Archive } from '../archive/archive';
import type { Listing } from '../archive/checksum';
import { LockedError } from '../archive/failures';
import { READ_PAUSE_MS, waitForLock, WAITING } from '../archive/waiting';
import type { Supervision } from './task';

export type RunListName = 'runs' | 'runs without phases' | 'trash';

interface Lists {
  runs: Listing<RunSummary>;
  trash: RunSummary[];
  experiments: Listing<ExperimentSummary>;
}

/** A small commit takes less than this, so a reader waits this long before it gives an old list. */
const FALLBACK_AFTER_MS = 15;

/**
 * Reads the archive's lists and summaries. While it is locked against readers, they are given as they
 * were last read, since the changes of the lock's holder would not show before its commit anyway.
 */
export class ArchiveLists {
  private last: Partial<Lists> = {};
  private lastVersion: string | undefined;
  private ownWrites = 0;

  constructor(private readonly archive: Archive) {}

  /** A process must see its own changes, so the lists from before one are dropped. */
  noteOwnWrites(count: number): void {
    if (count === this.ownWrites) return;
    this.ownWrites = count;
    this.last = {};
    this.lastVersion = undefined;
  }

  /** Gives a text that changes with the archive, or null at once if the archive is locked. */
  refresh(): string | null {
    try {
      const version = this.archive.foreignVersion();
      if (version !== this.lastVersion) {
        for (const name of ['runs', 'trash', 'experiments'] as const) this.readList(name);
      }
      this.lastVersion = version;
      return version;
    } catch (error) {
      if (error instanceof LockedError) return null;
      throw error;
    }
  }

  runs(_input: null, supervision: Supervision): Promise<Listing<RunSummary>> {
    return this.list('runs', supervision);
  }

  experiments(_input: null, supervision: Supervision): Promise<Listing<ExperimentSummary>> {
    return this.list('experiments', supervision);
  }

  /**
   * Gives a list as JSON in UTF-8. The main thread would need 0.1 s to serialize a thousand
   * summaries.
   */
  async json(which: RunListName, supervision: Supervision): Promise<Uint8Array<ArrayBuffer>> {
    const runs =
      which === 'trash'
        ? await this.list('trash', supervision)
        : (await this.list('runs', supervision)).intact;
    const shown = which === 'runs without phases' ? runs.map(withoutPhases) : runs;
    return new TextEncoder().encode(JSON.stringify(shown));
  }

  async damagedIds(
    _input: null,
    supervision: Supervision,
  ): Promise<Record<'runs' | 'experiments', number[]>> {
    const [runs, experiments] = await Promise.all([
      this.list('runs', supervision),
      this.list('experiments', supervision),
    ]);
    return { runs: runs.damagedIds, experiments: experiments.damagedIds };
  }

  summary(id: number, supervision: Supervision): Promise<RunSummary> {
    const lastKnown = (): RunSummary | undefined =>
      this.last.runs?.intact.find((run) => run.id === id);
    return this.read(() => this.archive.summary(id), lastKnown, supervision);
  }

  async trial(trial: TrialIdentity, supervision: Supervision): Promise<RunSummary | undefined> {
    const { intact } = await this.list('runs', supervision);
    return intact.find((run) => isDeepStrictEqual(run.trial, trial));
  }

  hasEverHeldRun(_input: null, supervision: Supervision): Promise<boolean> {
    return this.read(
      () => this.archive.hasEverHeldRun(),
      () => undefined,
      supervision,
    );
  }

  private list<Name extends keyof Lists>(
    name: Name,
    supervision: Supervision,
  ): Promise<Lists[Name]> {
    return this.read<Lists[Name]>(
      () => this.readList(name),
      () => this.last[name],
      supervision,
    );
  }

  private readList<Name extends keyof Lists>(name: Name): Lists[Name] {
    const { archive } = this;
    const readers: { [Each in keyof Lists]: () => Lists[Each] } = {
      runs: () => ({ intact: archive.list(), damagedIds: archive.damagedIds() }),
      trash: () => archive.listTrash(),
      experiments: () => archive.experiments.list(),
    };
    const list = readers[name]();
    this.last[name] = list;
    return list;
  }

  private read<Result>(
    read: () => Result,
    lastKnown: () => Result | undefined,
    { signal, onWait }: Supervision,
  ): Promise<Result> {
    const attempt = (waitedMs: number): Result => {
      try {
        return read();
      } catch (error) {
        const mayFallBack = error instanceof LockedError && waitedMs >= FALLBACK_AFTER_MS;
        const known = mayFallBack ? lastKnown() : undefined;
        if (known === undefined) throw error;
        return known;
      }
    };
    return waitForLock(attempt, {
      pauseMs: READ_PAUSE_MS,
      signal,
      onLongWait: () => onWait?.(WAITING),
    });
  }
}

/** The phases are five sixths of a summary's size, and the window's list does not show them. */
function withoutPhases(run: RunSummary): RunSummary {
  return { ...run, solutions: run.solutions.map((solution) => ({ ...solution, phases: [] })) };
}

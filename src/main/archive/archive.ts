import { isDeepStrictEqual } from 'node:util';
import { ConflictError, NotFoundError } from '@shared/errors';
import type { Annotations } from '@shared/run/annotations';
import type { Run } from '@shared/run/run';
import type { OpenRun, RunAnalysis, RunSummary } from '@shared/run/summary';
import { completedAnalysis, isOfFormat2, type StoredAnalysis } from '../formats/run/analysis';
import type { StoredRun } from '../formats/run/runFile';
import {
  ChecksumError,
  refuseDamaged,
  listingOf,
  unlessDamaged,
  withChecksum,
  type Listing,
} from './checksum';
import { Connection } from './connection';
import { ExperimentRepository } from './experimentRepository';
import { packRun, runOf, type PackedRun } from './packedRun';
import {
  changeSolutionRows,
  insertRecording,
  planRowChanges,
  selectRecording,
  selectSolutions,
  analysisOf,
  annotationCells,
  summaryOf,
  type RunRow,
} from './runRows';

const KEPT = 'trashed_at IS NULL ORDER BY id DESC';
const TRASHED = 'trashed_at IS NOT NULL ORDER BY trashed_at DESC';
/** The lower bound keeps a run whose date of deletion is damaged from ever expiring. */
const EXPIRED = "trashed_at BETWEEN '2020' AND ?";

/** Another process may be saving a day's run to a slow disk. */
export const LOCK_TIMEOUT_MS = 60_000;

/** Holds the runs and the experiments. Every method blocks its thread. */
export class Archive {
  readonly experiments: ExperimentRepository;
  private readonly connection: Connection;
  private lastListing: { version: string; listing: Listing<RunSummary> } | undefined;
  /** Parsing is most of the cost of a list, so a row that has not changed is not parsed again. */
  private readonly parsed = new Map<number, { row: RunRow; summary: RunSummary }>();
  /** To complete an analysis of format 1 takes all the run's columns, so the last one is kept. */
  private lastCompleted: { id: number; stored: string; analysis: RunAnalysis } | undefined;

  constructor(path: string, busyTimeoutMs = LOCK_TIMEOUT_MS) {
    this.connection = new Connection(path, busyTimeoutMs);
    this.experiments = new ExperimentRepository(this.connection);
  }

  /** Only a repair gives `former`, to keep the run's id and its time of deletion. */
  save(run: StoredRun | PackedRun, former?: { id: number; trashedAt: string | null }): RunSummary {
    const { connection } = this;
    const { createdAt, annotations, analysis, recording, solutions } =
      'run' in run ? packRun(run) : run;
    connection.upgrade('the run was not saved');
    return connection.write('the run was not saved', () => {
      const { lastInsertRowid } = connection.execute(
        `INSERT INTO runs (id, name, tags, notes, bookmarks, created_at, trashed_at, analysis, analysis_crc)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        former?.id ?? null,
        ...annotationCells(annotations),
        createdAt,
        former?.trashedAt ?? null,
        ...withChecksum(JSON.stringify(analysis)),
      );
      const id = Number(lastInsertRowid);
      insertRecording(connection, id, recording);
      changeSolutionRows(connection, id, { deleted: [], inserted: [...solutions.entries()] });
      return this.listedSummary(id);
    });
  }

  /**
   * Gives a run the solutions and the analysis of `after`, and with that its choice of a reference.
   * It throws a ConflictError if the solutions or the reference are no longer those of `before`.
   */
  replaceSolutions(id: number, before: RunAnalysis, after: PackedRun): RunSummary {
    const { connection } = this;
    const outcome = `run ${id} was not changed`;
    this.checkExists(id);
    connection.upgrade(outcome);
    const { deleted } = connection.read(() => planRowChanges(connection, id, before, after));
    if (deleted.length > 0) connection.checkBeforeDeleting(outcome);

    return this.change(id, () => {
      if (stateOf(this.completeSummary(id)) !== stateOf(before)) {
        throw new ConflictError(`the solutions of run ${id} were changed meanwhile; try again`);
      }
      changeSolutionRows(connection, id, planRowChanges(connection, id, before, after));
      const sql = 'UPDATE runs SET analysis = ?, analysis_crc = ? WHERE id = ?';
      connection.execute(sql, ...withChecksum(JSON.stringify(after.analysis)), id);
      return this.completeSummary(id);
    });
  }

  /**
   * `edit` is given the annotations as they are within the transaction, so no other change is lost.
   */
  annotate(id: number, edit: (current: Annotations) => Annotations): RunSummary {
    return this.change(id, () => {
      const sql = 'UPDATE runs SET name = ?, tags = ?, notes = ?, bookmarks = ? WHERE id = ?';
      const cells = annotationCells(edit(this.completeSummary(id)));
      this.connection.execute(sql, ...cells, id);
      return this.completeSummary(id);
    });
  }

  /**
   * The newest comes first, and those whose summary is damaged are left out. No columns are read, so
   * the measures that an analysis of format 1 lacks are null.
   */
  list(): RunSummary[] {
    return [...this.kept().intact];
  }

  /** Gives the ids of the runs that `list` leaves out. */
  damagedIds(): number[] {
    return [...this.kept().damagedIds];
  }

  summary(id: number): RunSummary {
    return this.connection.read(() => this.completeSummary(id));
  }

  load(id: number): OpenRun {
    const readWhole = (): OpenRun => {
      const row = this.row(id);
      const analysis = analysisOf(row);
      const run = this.readRun(id, analysis);
      return {
        summary: summaryOf(
          row,
          this.completed(row, analysis, () => run),
        ),
        run,
      };
    };
    return this.connection.read(() => refuseDamaged('run', id, readWhole));
  }

  /** Deletes the run for good, without putting it in the trash. */
  delete(id: number): void {
    this.checkExists(id);
    this.connection.delete(`run ${id} was not deleted`, 'runs', 'id = ?', id);
  }

  trash(id: number): void {
    const sql = 'UPDATE runs SET trashed_at = ? WHERE id = ?';
    this.change(id, () => this.connection.execute(sql, new Date().toISOString(), id));
  }

  /** The run that was trashed last comes first. */
  listTrash(): RunSummary[] {
    return this.listing(TRASHED).intact;
  }

  restore(id: number): RunSummary {
    if (!this.has('id = ?', id)) throw missingRun(id);
    return this.connection.write(`run ${id} was not restored`, () => {
      this.connection.execute('UPDATE runs SET trashed_at = NULL WHERE id = ?', id);
      return this.completeSummary(id);
    });
  }

  emptyTrash(trashedUntil: Date): void {
    const until = trashedUntil.toISOString();
    // Looking first spares a read-only archive a write.
    if (!this.has(EXPIRED, until)) return;
    this.connection.delete('the deleted runs were not removed', 'runs', EXPIRED, until);
  }

  /** Keeps a repaired archive from giving out again the ids of what was deleted or lost. */
  reserveIds(lastIds: Record<'runs' | 'experiments', number>): void {
    this.connection.write('the archive was not made', () => {
      for (const table of ['runs', 'experiments'] as const) {
        if (lastIds[table] > 0) this.connection.reserveIds(table, lastIds[table]);
      }
    });
  }

  /** It stays true after every run has been deleted. */
  hasEverHeldRun(): boolean {
    const sql = "SELECT 1 FROM sqlite_sequence WHERE name = 'runs'";
    return this.connection.read(() => this.connection.select(sql).length > 0);
  }

  /** This value changes whenever another connection has written to the archive. */
  foreignVersion(): string {
    return this.connection.foreignVersion();
  }

  checkWritable(): void {
    this.connection.checkWritable('nothing can be saved');
  }

  close(): void {
    this.connection.close();
  }

  /** The list is read again only after a write, by this process or another. */
  private kept(): Listing<RunSummary> {
    return this.connection.read(() => {
      const ownChanges = this.connection.select('SELECT total_changes()');
      const version = JSON.stringify([this.foreignVersion(), ownChanges]);
      if (this.lastListing?.version !== version) {
        this.lastListing = { version, listing: this.listing(KEPT) };
      }
      return this.lastListing.listing;
    });
  }

  private listing(clause: string): Listing<RunSummary> {
    const sql = `SELECT id FROM runs WHERE ${clause}`;
    return this.connection.read(() =>
      listingOf(this.connection.select(sql), (id) => this.listedSummary(id)),
    );
  }

  private listedSummary(id: number): RunSummary {
    const row = this.row(id, 'TRUE');
    const known = this.parsed.get(id);
    if (known && isDeepStrictEqual(known.row, row)) return known.summary;
    const summary = summaryOf(row, completedAnalysis(analysisOf(row)));
    this.parsed.set(id, { row, summary });
    return summary;
  }

  /** If the run's columns are damaged, the summary is given all the same, as a list has it. */
  private completeSummary(id: number): RunSummary {
    return refuseDamaged('run', id, () => {
      const row = this.row(id);
      const stored = analysisOf(row);
      const analysis = unlessDamaged(() =>
        this.completed(row, stored, () => this.readRun(id, stored)),
      );
      return summaryOf(row, analysis ?? completedAnalysis(stored));
    });
  }

  private completed(row: RunRow, stored: StoredAnalysis, readRun: () => Run): RunAnalysis {
    if (isOfFormat2(stored)) return stored;
    if (this.lastCompleted?.id !== row.id || this.lastCompleted.stored !== row.analysis) {
      const analysis = completedAnalysis(stored, readRun());
      this.lastCompleted = { id: row.id, stored: row.analysis, analysis };
    }
    return this.lastCompleted.analysis;
  }

  private readRun(id: number, analysis: StoredAnalysis): Run {
    const recording = selectRecording(this.connection, id);
    if (!recording) throw new ChecksumError();
    return runOf({ recording, solutions: selectSolutions(this.connection, id) }, analysis);
  }

  private row(id: number, condition = 'trashed_at IS NULL'): RunRow {
    const sql = `SELECT * FROM runs WHERE id = ? AND ${condition}`;
    const row = this.connection.select<RunRow>(sql, id).at(0);
    if (!row) throw missingRun(id);
    return row;
  }

  private has(condition: string, value: unknown): boolean {
    const sql = `SELECT 1 FROM runs WHERE ${condition} LIMIT 1`;
    return this.connection.read(() => this.connection.select(sql, value).length > 0);
  }

  private checkExists(id: number): void {
    if (!this.has('id = ? AND trashed_at IS NULL', id)) throw missingRun(id);
  }

  /**
   * Writes to a run that must exist. That is checked before the write, so that no archive is created,
   * and again within it, as another process may have deleted the run.
   */
  private change<Result>(id: number, work: () => Result): Result {
    this.checkExists(id);
    return this.connection.write(`run ${id} was not changed`, () => {
      this.checkExists(id);
      return work();
    });
  }
}

/** Gives what `replaceSolutions` changes, in a form that can be compared. */
function stateOf({ reference, solutions }: RunAnalysis): string {
  return JSON.stringify([reference, solutions]);
}

function missingRun(id: number): NotFoundError {
  return new NotFoundError(`run ${id} is not in the archive; "pelorus list" shows the ids`);
}

import { isDeepStrictEqual } from 'node:util';
import { InputError, NotFoundError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import type { Annotations } from '@shared/run/annotations';
import type { OpenRun, RunAnalysis, RunSummary, SolutionSummary } from '@shared/run/summary';
import type { StoredRun } from '../formats/runFile';
import { Connection } from './connection';
import { ExperimentRepository } from './experimentRepository';
import { packRun, type PackedRun } from './packedRun';
import { insertRecording, selectRecording } from './recordingPieces';
import { analysisOf, annotationCells, runOf, summaryOf, type RunRow } from './runRow';
import { refuseDamaged, withChecksum, surveyOf, type PackedRow, type Survey } from './checksum';

const KEPT = 'trashed_at IS NULL ORDER BY id DESC';
const TRASHED = 'trashed_at IS NOT NULL ORDER BY trashed_at DESC';
/** A date that is damaged never expires. */
const EXPIRED = "trashed_at BETWEEN '2020' AND ?";

/** Another process may be saving a day's run to a slow disk. */
export const LOCK_TIMEOUT_MS = 60_000;

export interface AddedSolution {
  row: PackedRow;
  summary: SolutionSummary;
}

/** The stored runs, and beside them the experiments. Every method blocks its thread. */
export class Archive {
  readonly experiments: ExperimentRepository;
  private readonly connection: Connection;
  private lastSurvey: { version: string; survey: Survey<RunSummary> } | undefined;
  /** Parsing is most of the cost of a list, so a row that has not changed is not parsed again. */
  private readonly parsed = new Map<number, { row: RunRow; summary: RunSummary }>();

  constructor(path: string, busyTimeoutMs = LOCK_TIMEOUT_MS) {
    this.connection = new Connection(path, busyTimeoutMs);
    this.experiments = new ExperimentRepository(this.connection);
  }

  /** Only a repair gives `former`, the place that the run had in another archive. */
  save(run: StoredRun | PackedRun, former?: { id: number; trashedAt: string | null }): RunSummary {
    const { connection } = this;
    const { createdAt, annotations, analysis, recording, solutions } =
      'run' in run ? packRun(run) : run;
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
      solutions.forEach((solution, position) => this.insertSolution(id, position, solution));
      return summaryOf(this.row(id, 'TRUE'));
    });
  }

  addSolutions(id: number, added: AddedSolution[]): RunSummary {
    return this.change(id, () => {
      const analysis = refuseDamaged('run', id, () => analysisOf(this.row(id)));
      checkAddedFilters(
        id,
        analysis,
        added.map(({ summary }) => summary.filter),
      );
      for (const { row, summary } of added) {
        this.insertSolution(id, analysis.solutions.length, row);
        analysis.solutions.push(summary);
      }
      const sql = 'UPDATE runs SET analysis = ?, analysis_crc = ? WHERE id = ?';
      this.connection.execute(sql, ...withChecksum(JSON.stringify(analysis)), id);
      return this.soundSummary(id);
    });
  }

  /** `edit` is given the annotations as they are within the transaction, so no other change is lost. */
  annotate(id: number, edit: (current: Annotations) => Annotations): RunSummary {
    return this.change(id, () => {
      const sql = 'UPDATE runs SET name = ?, tags = ?, notes = ?, bookmarks = ? WHERE id = ?';
      const cells = annotationCells(edit(this.soundSummary(id)));
      this.connection.execute(sql, ...cells, id);
      return this.soundSummary(id);
    });
  }

  /** Newest first, without those whose summary is damaged. */
  list(): RunSummary[] {
    return [...this.kept().sound];
  }

  /** Of the runs that `list` leaves out. */
  damagedIds(): number[] {
    return [...this.kept().damagedIds];
  }

  summary(id: number): RunSummary {
    return this.connection.read(() => this.soundSummary(id));
  }

  load(id: number): OpenRun {
    const readWhole = (): OpenRun => {
      const summary = this.soundSummary(id);
      const sql = 'SELECT * FROM solutions WHERE run_id = ? ORDER BY position';
      const solutions = this.connection.select<PackedRow>(sql, id);
      return { summary, run: runOf(summary, selectRecording(this.connection, id), solutions) };
    };
    return this.connection.read(() => refuseDamaged('run', id, readWhole));
  }

  /** For good. */
  delete(id: number): void {
    this.checkExists(id);
    this.connection.delete(`run ${id} was not deleted`, 'runs', 'id = ?', id);
  }

  trash(id: number): void {
    const sql = 'UPDATE runs SET trashed_at = ? WHERE id = ?';
    this.change(id, () => this.connection.execute(sql, new Date().toISOString(), id));
  }

  /** The last to be trashed first. */
  listTrash(): RunSummary[] {
    return this.survey(TRASHED).sound;
  }

  restore(id: number): RunSummary {
    if (!this.has('id = ?', id)) throw missingRun(id);
    return this.connection.write(`run ${id} was not restored`, () => {
      this.connection.execute('UPDATE runs SET trashed_at = NULL WHERE id = ?', id);
      return this.soundSummary(id);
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

  /** True even if every run has since been deleted. */
  hasEverHeldRun(): boolean {
    const sql = "SELECT 1 FROM sqlite_sequence WHERE name = 'runs'";
    return this.connection.read(() => this.connection.select(sql).length > 0);
  }

  /** Changes whenever another connection has written to the archive. */
  foreignVersion(): string {
    return this.connection.foreignVersion();
  }

  checkWritable(): void {
    this.connection.checkWritable('nothing can be saved');
  }

  close(): void {
    this.connection.close();
  }

  /** Read again only after a write, by this process or another. */
  private kept(): Survey<RunSummary> {
    return this.connection.read(() => {
      const ownChanges = this.connection.select('SELECT total_changes()');
      const version = JSON.stringify([this.foreignVersion(), ownChanges]);
      if (this.lastSurvey?.version !== version) {
        this.lastSurvey = { version, survey: this.survey(KEPT) };
      }
      return this.lastSurvey.survey;
    });
  }

  private survey(clause: string): Survey<RunSummary> {
    const sql = `SELECT id FROM runs WHERE ${clause}`;
    return this.connection.read(() =>
      surveyOf(this.connection.select(sql), (id) => this.listedSummary(id)),
    );
  }

  private listedSummary(id: number): RunSummary {
    const row = this.row(id, 'TRUE');
    const known = this.parsed.get(id);
    if (known && isDeepStrictEqual(known.row, row)) return known.summary;
    const summary = summaryOf(row);
    this.parsed.set(id, { row, summary });
    return summary;
  }

  private soundSummary(id: number): RunSummary {
    return refuseDamaged('run', id, () => summaryOf(this.row(id)));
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

  private insertSolution(id: number, position: number, row: PackedRow): void {
    const sql = 'INSERT INTO solutions VALUES (?, ?, ?, ?)';
    this.connection.execute(sql, id, position, row.packed, row.packed_crc);
  }

  /** A write to a run that exists: before it, so that no file is made, and within it, against other processes. */
  private change<Result>(id: number, work: () => Result): Result {
    this.checkExists(id);
    return this.connection.write(`run ${id} was not changed`, () => {
      this.checkExists(id);
      return work();
    });
  }
}

/** Made again as they are saved, since another job may have added filters meanwhile. */
export function checkAddedFilters(
  id: number,
  { solutions, epochs }: RunAnalysis,
  filters: string[],
): void {
  const repeated = solutions.find(({ filter }) => filters.includes(filter));
  if (repeated) {
    throw new InputError(`run ${id} already has ${repeated.filter}; choose another filter`);
  }
  const most = Math.min(LIMITS.filtersPerRun, Math.floor(LIMITS.solutionEpochs / epochs));
  const count = solutions.length + filters.length;
  if (count > most) {
    throw new InputError(`a run of ${epochs} epochs takes at most ${most} filters; got ${count}`);
  }
}

function missingRun(id: number): NotFoundError {
  return new NotFoundError(`run ${id} is not in the archive; "pelorus list" shows the ids`);
}

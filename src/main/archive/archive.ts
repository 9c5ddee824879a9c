import { InputError, NotFoundError } from '@shared/errors';
import type { Annotations } from '@shared/run/annotations';
import { pack } from '@shared/run/pack';
import type { OpenRun } from '@shared/run/shownSolution';
import type { Solution } from '@shared/run/solution';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import type { ComputedSolution } from '../analysis/computeRun';
import type { StoredRun } from '../formats/runFile';
import { Connection } from './connection';
import { ExperimentShelf } from './experimentShelf';
import { analysisOf, annotationCells, runOf, summaryOf, type RunRow } from './runRow';
import { refuseDamaged, sealed, surveyOf, type PackedRow, type Survey } from './seal';

const KEPT = 'trashed_at IS NULL ORDER BY id DESC';
const TRASHED = 'trashed_at IS NOT NULL ORDER BY trashed_at DESC';
/** A date that is damaged never expires. */
const EXPIRED = "trashed_at BETWEEN '2020' AND ?";

/** The stored runs, and beside them the experiments. */
export class Archive {
  readonly experiments: ExperimentShelf;
  private readonly connection: Connection;
  private lastSurvey: { version: string; survey: Survey<RunSummary> } | undefined;

  constructor(path: string) {
    this.connection = new Connection(path);
    this.experiments = new ExperimentShelf(this.connection);
  }

  save({ createdAt, annotations, analysis, run }: StoredRun): RunSummary {
    const { connection } = this;
    const { solutions, ...recorded } = run;
    return connection.write('the run was not saved', () => {
      const { lastInsertRowid } = connection.execute(
        `INSERT INTO runs (name, tags, notes, bookmarks, created_at, analysis, analysis_crc)
         VALUES (?, ?, ?, ?, ?, ?, ?)`,
        ...annotationCells(annotations),
        createdAt,
        ...sealed(JSON.stringify(analysis)),
      );
      const id = Number(lastInsertRowid);
      connection.execute('INSERT INTO recordings VALUES (?, ?, ?)', id, ...sealed(pack(recorded)));
      solutions.forEach((solution, position) => this.insertSolution(id, position, solution));
      return this.soundSummary(id);
    });
  }

  addSolutions(id: number, computed: ComputedSolution[]): RunSummary {
    return this.change(id, () => {
      const analysis = refuseDamaged('run', id, () => analysisOf(this.row(id)));
      for (const { solution, summary } of computed) {
        refuseRepeatedFilter(id, analysis, summary.filter);
        this.insertSolution(id, analysis.solutions.length, solution);
        analysis.solutions.push(summary);
      }
      const sql = 'UPDATE runs SET analysis = ?, analysis_crc = ? WHERE id = ?';
      this.connection.execute(sql, ...sealed(JSON.stringify(analysis)), id);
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
      const rowsOf = (sql: string): PackedRow[] => this.connection.select(sql, id);
      const recordings = rowsOf('SELECT * FROM recordings WHERE run_id = ?');
      const solutions = rowsOf('SELECT * FROM solutions WHERE run_id = ? ORDER BY position');
      return { summary, run: runOf(summary, recordings.at(0), solutions) };
    };
    return this.connection.read(() => refuseDamaged('run', id, readWhole));
  }

  /** For good. */
  delete(id: number): void {
    this.change(id, () => this.connection.delete('runs', 'id = ?', id));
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
    this.connection.write('the deleted runs were not removed', () =>
      this.connection.delete('runs', EXPIRED, until),
    );
  }

  /** True even if every run has since been deleted. */
  hasEverHeldRun(): boolean {
    const sql = "SELECT 1 FROM sqlite_sequence WHERE name = 'runs'";
    return this.connection.read(() => this.connection.select(sql).length > 0);
  }

  /** Changes whenever another process has written to the archive. */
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
      surveyOf(this.connection.select(sql), (id) => summaryOf(this.row(id, 'TRUE'))),
    );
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

  private insertSolution(id: number, position: number, solution: Solution): void {
    const sql = 'INSERT INTO solutions VALUES (?, ?, ?, ?)';
    this.connection.execute(sql, id, position, ...sealed(pack(solution)));
  }

  /** A write to a run that exists: before it, so that no file is made, and within it, against other processes. */
  private change<Result>(id: number, work: () => Result): Result {
    const check = (): void => {
      if (!this.has('id = ? AND trashed_at IS NULL', id)) throw missingRun(id);
    };
    check();
    return this.connection.write(`run ${id} was not changed`, () => {
      check();
      return work();
    });
  }
}

export function refuseRepeatedFilter(id: number, { solutions }: RunAnalysis, filter: string): void {
  if (solutions.some((each) => each.filter === filter)) {
    throw new InputError(`run ${id} already has ${filter}; choose another filter`);
  }
}

function missingRun(id: number): NotFoundError {
  return new NotFoundError(`run ${id} is not in the archive; "pelorus list" shows the ids`);
}

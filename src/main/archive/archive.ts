import type Database from 'better-sqlite3';
import { InputError, NotFoundError } from '@shared/errors';
import type { Annotations } from '@shared/run/annotations';
import { pack, unpack } from '@shared/run/pack';
import type { Run } from '@shared/run/run';
import type { OpenRun } from '@shared/run/shownSolution';
import type { Solution } from '@shared/run/solution';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import type { ComputedSolution } from '../analysis/computeRun';
import type { StoredRun } from '../formats/runFile';
import { Connection } from './connection';
import { ExperimentShelf } from './experimentShelf';

type RunRow = Record<keyof Annotations | 'created_at' | 'analysis', string> & { id: number };

/** The stored runs, and beside them the experiments. */
export class Archive {
  readonly experiments: ExperimentShelf;
  private readonly connection: Connection;

  constructor(readonly path: string) {
    this.connection = new Connection(path);
    this.experiments = new ExperimentShelf(this.connection);
  }

  save({ createdAt, annotations, analysis, run }: StoredRun): RunSummary {
    const { solutions, ...recorded } = run;
    return this.connection.save('run', (database) => {
      const { lastInsertRowid } = database
        .prepare(
          `INSERT INTO runs (name, tags, notes, bookmarks, created_at, analysis)
           VALUES (:name, :tags, :notes, :bookmarks, :createdAt, :analysis)`,
        )
        .run({ ...annotationCells(annotations), createdAt, analysis: JSON.stringify(analysis) });
      const id = Number(lastInsertRowid);
      database.prepare('INSERT INTO recordings VALUES (?, ?)').run(id, pack(recorded));
      solutions.forEach((solution, position) => this.insertSolution(id, position, solution));
      return this.summary(id);
    });
  }

  addSolutions(id: number, computed: ComputedSolution[]): RunSummary {
    return this.change(id, (row) => {
      const analysis = JSON.parse(row.analysis) as RunAnalysis;
      for (const { solution, summary } of computed) {
        refuseRepeatedFilter(id, analysis, summary.filter);
        this.insertSolution(id, analysis.solutions.length, solution);
        analysis.solutions.push(summary);
      }
      this.connection.execute(
        'UPDATE runs SET analysis = ? WHERE id = ?',
        JSON.stringify(analysis),
        id,
      );
      return this.summary(id);
    });
  }

  annotate(id: number, changes: Partial<Annotations>): RunSummary {
    return this.change(id, (row) => {
      this.connection.execute(
        'UPDATE runs SET name = :name, tags = :tags, notes = :notes, bookmarks = :bookmarks WHERE id = :id',
        { ...annotationCells({ ...summaryOf(row), ...changes }), id },
      );
      return this.summary(id);
    });
  }

  /** Newest first. */
  list(): RunSummary[] {
    return this.connection
      .select<RunRow>('SELECT * FROM runs WHERE trashed_at IS NULL ORDER BY id DESC')
      .map(summaryOf);
  }

  summary(id: number): RunSummary {
    return summaryOf(this.row(id));
  }

  load(id: number): OpenRun {
    const read = (sql: string): unknown[] =>
      this.connection.select<{ packed: Buffer }>(sql, id).map(({ packed }) => unpack(packed));
    const transaction = this.openFor(id).transaction((): OpenRun => {
      const summary = this.summary(id);
      const [recorded] = read('SELECT packed FROM recordings WHERE run_id = ?');
      const solutions = read('SELECT packed FROM solutions WHERE run_id = ? ORDER BY position');
      return {
        summary,
        run: { ...(recorded as Run), solutions: solutions as Solution[] },
      };
    });
    return transaction.deferred();
  }

  /** For good. */
  delete(id: number): void {
    this.change(id, () => this.connection.execute('DELETE FROM runs WHERE id = ?', id));
  }

  trash(id: number): void {
    this.change(id, () =>
      this.connection.execute(
        'UPDATE runs SET trashed_at = ? WHERE id = ?',
        new Date().toISOString(),
        id,
      ),
    );
  }

  /** The last to be trashed first. */
  listTrash(): RunSummary[] {
    return this.connection
      .select<RunRow>('SELECT * FROM runs WHERE trashed_at IS NOT NULL ORDER BY trashed_at DESC')
      .map(summaryOf);
  }

  restore(id: number): RunSummary {
    this.connection.execute('UPDATE runs SET trashed_at = NULL WHERE id = ?', id);
    return this.summary(id);
  }

  emptyTrash(trashedUntil: Date): void {
    // Looking first spares a read-only archive a write.
    const until = trashedUntil.toISOString();
    if (
      this.connection.select('SELECT 1 FROM runs WHERE trashed_at <= ? LIMIT 1', until).length === 0
    )
      return;
    this.connection.execute('DELETE FROM runs WHERE trashed_at <= ?', until);
  }

  /** True even if every run has since been deleted. */
  hasEverHeldRun(): boolean {
    return this.connection.select("SELECT 1 FROM sqlite_sequence WHERE name = 'runs'").length > 0;
  }

  /** Changes whenever another process has written to the archive. */
  foreignVersion(): number | undefined {
    return this.connection.select<{ data_version: number }>('PRAGMA data_version').at(0)
      ?.data_version;
  }

  close(): void {
    this.connection.close();
  }

  private row(id: number): RunRow {
    const row = this.connection
      .select<RunRow>('SELECT * FROM runs WHERE id = ? AND trashed_at IS NULL', id)
      .at(0);
    if (!row) throw missingRun(id);
    return row;
  }

  private insertSolution(id: number, position: number, solution: Solution): void {
    this.connection.execute('INSERT INTO solutions VALUES (?, ?, ?)', id, position, pack(solution));
  }

  /** A transaction on a run that exists, even if another process is deleting runs. */
  private change<Result>(id: number, work: (row: RunRow) => Result): Result {
    return this.openFor(id)
      .transaction(() => work(this.row(id)))
      .immediate();
  }

  private openFor(id: number): Database.Database {
    const database = this.connection.openExisting();
    if (!database) throw missingRun(id);
    return database;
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

function annotationCells({
  name,
  tags,
  notes,
  bookmarks,
}: Annotations): Record<keyof Annotations, string> {
  return {
    name,
    tags: JSON.stringify([...new Set(tags)]),
    notes,
    bookmarks: JSON.stringify(bookmarks),
  };
}

function summaryOf(row: RunRow): RunSummary {
  return {
    id: row.id,
    name: row.name,
    createdAt: row.created_at,
    tags: JSON.parse(row.tags) as Annotations['tags'],
    notes: row.notes,
    bookmarks: JSON.parse(row.bookmarks) as Annotations['bookmarks'],
    ...(JSON.parse(row.analysis) as RunAnalysis),
  };
}

import { existsSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { messageOf, NotFoundError } from '@shared/errors';
import { pack, unpack } from '@shared/run/pack';
import type { Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import { openDatabase } from './database';

interface RunRow {
  id: number;
  name: string;
  created_at: string;
  analysis: string;
}

/** The stored runs. The file is made by the first save; until then the archive reads as empty. */
export class Archive {
  private database: Database.Database | undefined;

  constructor(readonly path: string) {}

  /** One transaction: the run is stored whole, or not at all. */
  save(name: string, run: Run, analysis: RunAnalysis): RunSummary {
    const database = this.open();
    const { solutions, ...recorded } = run;
    const createdAt = new Date().toISOString();
    const insert = database.transaction((): number => {
      const { lastInsertRowid: id } = database
        .prepare('INSERT INTO runs (name, created_at, analysis) VALUES (?, ?, ?)')
        .run(name, createdAt, JSON.stringify(analysis));
      database.prepare('INSERT INTO recordings VALUES (?, ?)').run(id, pack(recorded));
      const insertSolution = database.prepare('INSERT INTO solutions VALUES (?, ?, ?)');
      solutions.forEach((solution, position) => insertSolution.run(id, position, pack(solution)));
      return Number(id);
    });
    try {
      return { id: insert.immediate(), name, createdAt, ...analysis };
    } catch (error) {
      throw new Error(`the run was not saved to ${this.path}: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  /** Newest first. */
  list(): RunSummary[] {
    const statement = this.openExisting()?.prepare<[], RunRow>(
      'SELECT * FROM runs ORDER BY id DESC',
    );
    return statement?.all().map(summaryOf) ?? [];
  }

  summary(id: number): RunSummary {
    const row = this.openExisting()
      ?.prepare<[number], RunRow>('SELECT * FROM runs WHERE id = ?')
      .get(id);
    if (!row) throw missingRun(id);
    return summaryOf(row);
  }

  load(id: number): Run {
    return this.withRun(id, (database) => {
      const read = (sql: string): unknown[] =>
        database.prepare<[number], Buffer>(sql).pluck().all(id).map(unpack);
      const [recorded] = read('SELECT packed FROM recordings WHERE run_id = ?');
      const solutions = read('SELECT packed FROM solutions WHERE run_id = ? ORDER BY position');
      return { ...(recorded as Omit<Run, 'solutions'>), solutions: solutions as Solution[] };
    }).deferred();
  }

  rename(id: number, name: string): RunSummary {
    return this.withRun(id, (database) => {
      database.prepare('UPDATE runs SET name = ? WHERE id = ?').run(name, id);
      return this.summary(id);
    }).immediate();
  }

  delete(id: number): void {
    this.withRun(id, (database) =>
      database.prepare('DELETE FROM runs WHERE id = ?').run(id),
    ).immediate();
  }

  /** True even if every run has since been deleted. */
  hasEverHeldRun(): boolean {
    const statement = this.openExisting()?.prepare(
      "SELECT 1 FROM sqlite_sequence WHERE name = 'runs'",
    );
    return statement?.get() !== undefined;
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  /** A transaction on a run that exists, even if another process is deleting runs. */
  private withRun<Result>(
    id: number,
    work: (database: Database.Database) => Result,
  ): Database.Transaction<() => Result> {
    const database = this.openExisting();
    if (!database) throw missingRun(id);
    return database.transaction(() => {
      this.summary(id);
      return work(database);
    });
  }

  private open(): Database.Database {
    return (this.database ??= openDatabase(this.path));
  }

  private openExisting(): Database.Database | undefined {
    return this.database ?? (existsSync(this.path) ? this.open() : undefined);
  }
}

function missingRun(id: number): NotFoundError {
  return new NotFoundError(`run ${id} is not in the archive; "pelorus list" shows the ids`);
}

function summaryOf({ id, name, created_at: createdAt, analysis }: RunRow): RunSummary {
  return { id, name, createdAt, ...(JSON.parse(analysis) as RunAnalysis) };
}

import { statSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { messageOf } from '@shared/errors';
import { openDatabase } from './database';

/** The archive's file. It is made by the first save; until then it reads as empty. */
export class Connection {
  private database: Database.Database | undefined;

  constructor(private readonly path: string) {}

  /** One transaction: the subject is stored whole, or not at all. */
  save<Result>(subject: string, work: (database: Database.Database) => Result): Result {
    const database = this.open();
    try {
      return database.transaction(() => work(database)).immediate();
    } catch (error) {
      throw new Error(`the ${subject} was not saved to ${this.path}: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  select<Row>(sql: string, ...values: unknown[]): Row[] {
    const statement = this.openExisting()?.prepare<unknown[], Row>(sql);
    return statement?.all(...values) ?? [];
  }

  /** Gives the number of rows that changed. */
  execute(sql: string, ...values: unknown[]): number {
    const statement = this.openExisting()?.prepare(sql);
    return statement?.run(...values).changes ?? 0;
  }

  openExisting(): Database.Database | undefined {
    if (this.database) return this.database;
    const stats = statSync(this.path, { throwIfNoEntry: false });
    return !stats || (stats.isFile() && stats.size === 0) ? undefined : this.open();
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private open(): Database.Database {
    return (this.database ??= openDatabase(this.path));
  }
}

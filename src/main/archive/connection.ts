import { accessSync, closeSync, constants, existsSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type Database from 'better-sqlite3';
import { openDatabase, upgrade } from './database';
import { explained } from './failures';
import { checkHeader, checkIsFile, checkStructure, schemaVersionOf } from './schema';

/**
 * An archive up to this size has every page checked before a write, which takes tens of
 * milliseconds.
 */
const CHECKED_WHOLE_BYTES = 64_000_000;

/**
 * Gives access to the archive's file. The first write creates it, and until then it reads as empty.
 */
export class Connection {
  private database: Database.Database | undefined;
  private readonly statements = new Map<string, Database.Statement>();
  private isChecked = false;
  /** It identifies the file that is open, so that a replacement is noticed. */
  private inode: bigint | undefined;

  /**
   * The header is read through this descriptor. It stays open, because closing any descriptor of a file drops
   * the POSIX locks that the process's other threads hold on it (sqlite.org/howtocorrupt.html, 2.2).
   */
  private file: number | undefined;

  constructor(
    private readonly path: string,
    private readonly busyTimeoutMs: number,
  ) {}

  /** Runs `work` in one transaction, during which no other process's change is seen. */
  read<Result>(work: () => Result): Result {
    try {
      const database = this.openExisting();
      return database ? database.transaction(work).deferred() : work();
    } catch (error) {
      throw explained(error, this.path, 'the archive could not be read');
    }
  }

  /** Runs `work` in one transaction. If it fails, the message starts with `outcome`. */
  write<Result>(outcome: string, work: () => Result): Result {
    try {
      const database = this.openChecked();
      const transaction = database.transaction(() => {
        // A newer Pelorus may have upgraded it since it was opened.
        schemaVersionOf(database, this.path);
        return work();
      });
      // With every lock taken at the start, a reader makes it fail before any work is done.
      return transaction.exclusive();
    } catch (error) {
      throw explained(error, this.path, outcome);
    }
  }

  /** It must come before a write of anything in run format 2. */
  upgrade(outcome: string): void {
    try {
      upgrade(this.openChecked(), this.path);
    } catch (error) {
      throw explained(error, this.path, outcome);
    }
  }

  /** This value differs after any write by another process, and if the file is replaced. */
  foreignVersion(): string {
    return this.read(() =>
      JSON.stringify([String(this.inode), this.select('PRAGMA data_version')]),
    );
  }

  /** It is called before a long computation, whose result could otherwise not be saved. */
  checkWritable(outcome: string): void {
    try {
      let folder = dirname(this.path);
      while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
      accessSync(folder, constants.W_OK);
      if (!this.openExisting()) return;
      accessSync(this.path, constants.W_OK);
      this.openChecked();
    } catch (error) {
      throw explained(error, this.path, outcome);
    }
  }

  /** It is called within `read` or `write`. */
  select<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.database ? (this.prepared(sql).all(...values) as Row[]) : [];
  }

  /**
   * A delete follows each value's chain of pages, and a damaged chain may lead into another run. So
   * every page is checked first. Others can still read meanwhile.
   */
  checkBeforeDeleting(outcome: string): void {
    // This finds a lock before the long check, which would otherwise be made at every attempt.
    this.write(outcome, () => undefined);
    this.read(() => checkStructure(this.open(), this.path));
  }

  delete(outcome: string, table: string, condition: string, value: unknown): void {
    this.checkBeforeDeleting(outcome);
    this.write(outcome, () => this.execute(`DELETE FROM ${table} WHERE ${condition}`, value));
  }

  /** Keeps later rows of `table` from getting an id up to `lastId`. It is called within `write`. */
  reserveIds(table: 'runs' | 'experiments', lastId: number): void {
    this.execute('DELETE FROM sqlite_sequence WHERE name = ?', table);
    this.execute('INSERT INTO sqlite_sequence VALUES (?, ?)', table, lastId);
  }

  /** It is called within `write`. */
  execute(sql: string, ...values: unknown[]): Database.RunResult {
    return this.prepared(sql).run(...values);
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.statements.clear();
    this.isChecked = false;
    this.inode = undefined;
  }

  private prepared(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.open().prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  /** A write to a damaged file could spoil what is left of it. */
  private openChecked(): Database.Database {
    const database = this.openExisting() ?? this.open();
    if (this.isChecked) return database;
    const isLarge = statSync(this.path).size > CHECKED_WHOLE_BYTES;
    checkStructure(database, this.path, isLarge ? 'runs' : undefined);
    this.isChecked = true;
    return database;
  }

  private openExisting(): Database.Database | undefined {
    if (this.database?.inTransaction) return this.database;
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    // A backup may have been moved into its place.
    if (stats?.ino !== this.inode) this.close();
    const isAbsent = !stats || (stats.isFile() && stats.size === 0n);
    return isAbsent ? this.database : this.open();
  }

  private open(): Database.Database {
    if (this.database) return this.database;
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    if (stats) checkIsFile(stats, this.path);
    if (stats?.size) {
      this.file ??= openSync(this.path, 'r');
      this.inode = stats.ino;
      checkHeader(this.file, this.path);
    }
    this.database = openDatabase(this.path, this.busyTimeoutMs);
    this.inode = statSync(this.path, { bigint: true }).ino;
    return this.database;
  }
}

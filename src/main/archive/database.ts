import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { explained } from './failures';
import {
  checkLength,
  checkStructure,
  schemaVersionOf,
  APPLICATION_ID,
  MIGRATIONS,
  OLDEST_USABLE_VERSION,
  PAGE_BYTES,
} from './schema';

/**
 * Opens or creates an archive, with today's tables.
 *
 * It has a rollback journal, and not a write-ahead log, although a reader then holds up a writer.
 * With a log, the latest runs would be in a second file that a backup misses, and the archive could
 * not be used on a network drive.
 */
export function openDatabase(path: string, busyTimeoutMs: number): Database.Database {
  let database: Database.Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    database = new Database(path, { timeout: busyTimeoutMs });
    // On macOS, fsync alone leaves the bytes in the drive's cache.
    database.pragma('fullfsync = ON');
    database.pragma('checkpoint_fullfsync = ON');
    database.pragma('trusted_schema = OFF');
    const version = schemaVersionOf(database, path);
    checkLength(database, path);
    // A commit is the removal of the journal, so that too must reach the disk.
    database.pragma('synchronous = EXTRA');
    if (version === 0) create(database, path);
    else if (version < OLDEST_USABLE_VERSION) upgrade(database, path);
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database?.close();
    throw explained(error, path, 'the archive could not be opened');
  }
}

/**
 * Brings an archive to the newest schema. The backup is kept only if this process did the upgrade.
 */
export function upgrade(database: Database.Database, path: string): void {
  const version = schemaVersionOf(database, path);
  if (version === MIGRATIONS.length) return;
  // This finds a lock or a read-only file before the long copy, which each attempt would repeat.
  database.transaction(() => undefined).exclusive();
  checkStructure(database, path);
  const backup = backUp(database, path, version);
  let isNeeded = false;
  try {
    isNeeded = migrate(database, path);
  } finally {
    if (!isNeeded) rmSync(backup);
  }
}

function create(database: Database.Database, path: string): void {
  // auto_vacuum gives back the space of deleted runs.
  database.pragma(`page_size = ${PAGE_BYTES}`);
  database.pragma('auto_vacuum = FULL');
  migrate(database, path);
}

/** The backup gets its name only once it is whole, and never replaces an earlier one. */
function backUp(database: Database.Database, path: string, version: number): string {
  const stamp = new Date().toISOString().replace(/[-:.]/g, '');
  const backup = `${path}.schema-${version}-${stamp}-${process.pid}.backup`;
  const draft = `${backup}.part`;
  try {
    database.prepare('VACUUM INTO ?').run(draft);
    renameSync(draft, backup);
    return backup;
  } catch (error) {
    rmSync(draft, { force: true });
    throw explained(error, path, 'the archive needs an upgrade, and no backup could be made');
  }
}

/** Returns false if another process has already made the upgrade. */
function migrate(database: Database.Database, path: string): boolean {
  const transaction = database.transaction(() => {
    const steps = MIGRATIONS.slice(schemaVersionOf(database, path));
    for (const step of steps) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
    return steps.length > 0;
  });
  return transaction.immediate();
}

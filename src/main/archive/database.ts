import { mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import Database from 'better-sqlite3';
import { InputError } from '@shared/errors';
import { explained, notAnArchive } from './failures';
import { APPLICATION_ID, MIGRATIONS } from './schema';

/** Another process may be saving a day's run to a slow disk. */
const BUSY_TIMEOUT_MS = 60_000;

/** Opens or creates an archive at the current schema. Any other file is refused, untouched. */
export function openDatabase(path: string): Database.Database {
  let database: Database.Database | undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new InputError(`archive ${path} is a folder; name a file`);
    // SQLite takes a file of one byte for an empty database, and would overwrite it.
    if (stats && (stats.size === 1 || !stats.isFile())) throw notAnArchive(path);
    if (!stats) mkdirSync(dirname(path), { recursive: true });
    database = new Database(path, { timeout: BUSY_TIMEOUT_MS });
    database.pragma('trusted_schema = OFF');
    const version = schemaVersionOf(database, path);
    // A commit is the removal of the journal, so that too must reach the disk.
    database.pragma('synchronous = EXTRA');
    if (version < MIGRATIONS.length) {
      if (version > 0) backUp(database, path, version);
      migrate(database, path);
    }
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database?.close();
    throw explained(error, path, 'the archive could not be opened');
  }
}

function schemaVersionOf(database: Database.Database, path: string): number {
  // One statement, so that another process cannot create the schema between the three reads.
  const header = database
    .prepare<[], { application_id: number; user_version: number; tables: number }>(
      `SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) AS tables
       FROM pragma_application_id, pragma_user_version`,
    )
    .get();
  if (header?.application_id === 0 && header.tables === 0) return 0;
  if (header?.application_id !== APPLICATION_ID || header.user_version < 1) {
    throw notAnArchive(path);
  }
  if (header.user_version > MIGRATIONS.length) {
    throw new InputError(
      `archive ${path} has schema version ${header.user_version}, and this Pelorus reads up to ` +
        `${MIGRATIONS.length}; upgrade Pelorus`,
    );
  }
  return header.user_version;
}

/** It has its name only once it is whole, and never takes that of an earlier one. */
function backUp(database: Database.Database, path: string, version: number): void {
  const stamp = new Date().toISOString().replace(/[-:.]/g, '');
  const draft = `${path}.${process.pid}.part`;
  try {
    rmSync(draft, { force: true });
    database.prepare('VACUUM INTO ?').run(draft);
    renameSync(draft, `${path}.schema-${version}-${stamp}.backup`);
  } catch (error) {
    rmSync(draft, { force: true });
    throw explained(error, path, 'the archive needs an upgrade, and no backup could be made');
  }
}

function migrate(database: Database.Database, path: string): void {
  if (schemaVersionOf(database, path) === 0) {
    // Large pages suit blobs of megabytes, and auto_vacuum gives back the space of deleted runs.
    database.pragma('page_size = 32768');
    database.pragma('auto_vacuum = FULL');
  }
  database.function('crc32', (content: string | Buffer) => crc32(content));
  const upgrade = database.transaction(() => {
    for (const step of MIGRATIONS.slice(schemaVersionOf(database, path))) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  });
  upgrade.immediate();
}

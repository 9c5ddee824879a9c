import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { InputError, messageOf } from '@shared/errors';

/** "PLRS", which marks a SQLite file as an archive. */
const APPLICATION_ID = 0x504c5253;

/** Step n takes the schema from version n to n + 1. A released step never changes. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     tags TEXT NOT NULL,
     notes TEXT NOT NULL,
     bookmarks TEXT NOT NULL,
     created_at TEXT NOT NULL,
     trashed_at TEXT,
     analysis TEXT NOT NULL
   ) STRICT;
   CREATE TABLE recordings (
     run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
     packed BLOB NOT NULL
   ) STRICT;
   CREATE TABLE solutions (
     run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     position INTEGER NOT NULL,
     packed BLOB NOT NULL,
     PRIMARY KEY (run_id, position)
   ) STRICT;`,
  `CREATE TABLE experiments (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     summary TEXT NOT NULL,
     packed BLOB NOT NULL
   ) STRICT;`,
];

/** Opens or creates an archive at the current schema. Any other file is refused, untouched. */
export function openDatabase(path: string): Database.Database {
  let database: Database.Database | undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new InputError(`archive ${path} is a folder; name a file`);
    // SQLite takes a file of one byte for an empty database, and would overwrite it.
    if (stats?.size === 1) throw notAnArchive(path);
    mkdirSync(dirname(path), { recursive: true });
    database = new Database(path);
    if (schemaVersionOf(database, path) < MIGRATIONS.length) migrate(database, path);
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database?.close();
    throw explainOpenFailure(error, path);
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
  if (header?.application_id !== APPLICATION_ID) throw notAnArchive(path);
  if (header.user_version > MIGRATIONS.length) {
    throw new InputError(
      `archive ${path} has schema version ${header.user_version}, and this Pelorus reads up to ` +
        `${MIGRATIONS.length}; upgrade Pelorus`,
    );
  }
  return header.user_version;
}

function migrate(database: Database.Database, path: string): void {
  // These take effect only before the first table is made. Large pages suit blobs of megabytes,
  // and auto_vacuum gives back the space of deleted runs.
  database.pragma('page_size = 32768');
  database.pragma('auto_vacuum = FULL');
  const upgrade = database.transaction(() => {
    for (const step of MIGRATIONS.slice(schemaVersionOf(database, path))) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  });
  upgrade.immediate();
}

function notAnArchive(path: string): InputError {
  return new InputError(`${path} is not a Pelorus archive; give --archive another file`);
}

function explainOpenFailure(error: unknown, path: string): Error {
  if (error instanceof InputError) return error;
  const code = error instanceof Database.SqliteError ? error.code : '';
  if (code === 'SQLITE_NOTADB') return notAnArchive(path);
  if (code === 'SQLITE_CORRUPT') {
    return new InputError(`archive ${path} is damaged; restore it, or give --archive another file`);
  }
  return new Error(`cannot open the archive ${path}: ${messageOf(error)}`, { cause: error });
}

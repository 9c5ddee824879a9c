/**
 * Defines the archive's tables, and checks whether a file is an archive, of which schema, and
 * whole.
 */
import { readSync, statSync, type Stats } from 'node:fs';
import type Database from 'better-sqlite3';
import { InputError } from '@shared/errors';
import { damagedArchive, notAnArchive } from './failures';

/** This is "PLRS" in ASCII, and marks a SQLite file as an archive. */
export const APPLICATION_ID = 0x504c5253;

/** Large pages suit blobs of megabytes. */
export const PAGE_BYTES = 32_768;

/** Step n takes the schema from version n to n + 1. A released step never changes. */
export const MIGRATIONS: readonly string[] = [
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
  // Older rows get no checksum: one made now would vouch for any damage that they have.
  `ALTER TABLE runs ADD COLUMN analysis_crc INTEGER;
   ALTER TABLE recordings ADD COLUMN packed_crc INTEGER;
   ALTER TABLE solutions ADD COLUMN packed_crc INTEGER;
   ALTER TABLE experiments ADD COLUMN summary_crc INTEGER;
   ALTER TABLE experiments ADD COLUMN packed_crc INTEGER;`,
  // No table changes. The new version keeps Pelorus 1.0.0 from misreading rows in run format 2.
  '',
];

/**
 * An archive of this version has today's tables, and is used as it is until it must hold run format 2.
 * So it opens where it is read-only, and Pelorus 1.0.0 can still read it after it has been looked at.
 */
export const OLDEST_USABLE_VERSION = 3;

/** These describe SQLite's file header (sqlite.org/fileformat2.html, 1.3). */
const MAGIC = 'SQLite format 3\0';
const HEADER_BYTES = 100;
const OFFSETS = { writeVersion: 18, schemaCookie: 40, userVersion: 60, applicationId: 68 };
const WRITE_AHEAD = 2;
/** A higher schema version is taken for damage, and not for the work of a newer Pelorus. */
const HIGHEST_PLAUSIBLE_VERSION = 999;
/** These texts occur in an archive's schema, in a run's analysis and in a packed value. */
const TRACES = ['REFERENCES runs ON DELETE CASCADE', '"poorGeometry":[', '{"$column":"f64"'];
const SEARCHED_BYTES = 4_000_000;

interface HeaderFields {
  applicationId: number;
  version: number;
  isBlank: number | boolean;
}

function versionOf({ applicationId, version, isBlank }: HeaderFields, path: string): number {
  if (applicationId === 0 && isBlank) return 0;
  if (applicationId !== APPLICATION_ID || version < 1) throw notAnArchive(path);
  if (version > MIGRATIONS.length) {
    throw new InputError(
      `archive ${path} has schema version ${version}, and this Pelorus reads up to ${MIGRATIONS.length}; upgrade Pelorus`,
    );
  }
  return version;
}

export function checkIsFile(stats: Pick<Stats, 'isDirectory' | 'isFile'>, path: string): void {
  if (stats.isDirectory()) throw new InputError(`archive ${path} is a folder; name a file`);
  if (!stats.isFile()) throw notAnArchive(path);
}

/**
 * It is called before SQLite opens the file, which would finish another program's interrupted work.
 */
export function checkHeader(file: number, path: string): void {
  const header = firstBytes(file, HEADER_BYTES);
  const hasMagic = header.toString('latin1', 0, MAGIC.length) === MAGIC;
  if (header.length < HEADER_BYTES) throw hasMagic ? damagedArchive(path) : notAnArchive(path);
  const hasTables = header.readInt32BE(OFFSETS.schemaCookie) !== 0;
  const fields = {
    applicationId: header.readInt32BE(OFFSETS.applicationId),
    version: header.readInt32BE(OFFSETS.userVersion),
    isBlank: !hasTables && header[OFFSETS.writeVersion] !== WRITE_AHEAD,
  };
  const isMarked = fields.applicationId === APPLICATION_ID;
  const isPlausible = fields.version >= 1 && fields.version <= HIGHEST_PLAUSIBLE_VERSION;
  if (!(hasMagic && isMarked && isPlausible) && (isMarked || hasArchiveContent(file))) {
    throw damagedArchive(path);
  }
  if (!hasMagic) throw notAnArchive(path);
  versionOf(fields, path);
}

/** Whether a file with a ruined header still contains texts that only an archive has. */
function hasArchiveContent(file: number): boolean {
  const start = firstBytes(file, SEARCHED_BYTES);
  return start.includes(0) && TRACES.some((trace) => start.includes(trace));
}

function firstBytes(file: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, 0));
}

/** An empty database has version 0. */
export function schemaVersionOf(database: Database.Database, path: string): number {
  // This is one statement, so that another process cannot create the schema between the three reads.
  const [fields] = database
    .prepare<[], HeaderFields>(
      `SELECT application_id AS applicationId, user_version AS version,
              NOT EXISTS (SELECT 1 FROM sqlite_schema) AS isBlank
       FROM pragma_application_id, pragma_user_version`,
    )
    .all();
  return versionOf(fields, path);
}

/** SQLite takes a last page that is cut short for a whole one. */
export function checkLength(database: Database.Database, path: string): void {
  const lengthBytes = database
    .prepare<[], number>('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size')
    .pluck();
  const isShort = database.transaction(() => (lengthBytes.get() ?? 0) > statSync(path).size);
  if (isShort.deferred()) throw damagedArchive(path);
}

/** Checks one table, or else every page, which reads the whole file. */
export function checkStructure(database: Database.Database, path: string, table?: 'runs'): void {
  const result = database.pragma(`quick_check(${table ?? 1})`, { simple: true });
  if (result !== 'ok') throw damagedArchive(path);
}

/** Whether a file is an archive, of which schema, and whether it is whole. */
import { readSync, statSync, type Stats } from 'node:fs';
import type Database from 'better-sqlite3';
import { InputError } from '@shared/errors';
import { damagedArchive, notAnArchive } from './failures';
import { APPLICATION_ID, MIGRATIONS } from './schema';

/** Of SQLite's file header. */
const MAGIC = 'SQLite format 3\0';
const HEADER_BYTES = 100;
const OFFSETS = { writeVersion: 18, schemaCookie: 40, userVersion: 60, applicationId: 68 };
const WRITE_AHEAD = 2;
/** A higher schema version is taken for damage, and not for the work of a newer Pelorus. */
const HIGHEST_PLAUSIBLE_VERSION = 999;
/** Text of the schema, of a run's analysis and of a packed value. */
const TRACES = ['REFERENCES runs ON DELETE CASCADE', '"poorGeometry":[', '{"$column":"f64"'];
const SEARCHED_BYTES = 4_000_000;

interface Marks {
  applicationId: number;
  version: number;
  isBlank: number | boolean;
}

function versionOf({ applicationId, version, isBlank }: Marks, path: string): number {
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

/** Before SQLite sees the file, as it would finish another program's interrupted work in it. */
export function checkHeader(file: number, path: string): void {
  const header = firstBytes(file, HEADER_BYTES);
  const hasMagic = header.toString('latin1', 0, MAGIC.length) === MAGIC;
  if (header.length < HEADER_BYTES) throw hasMagic ? damagedArchive(path) : notAnArchive(path);
  const hasTables = header.readInt32BE(OFFSETS.schemaCookie) !== 0;
  const marks = {
    applicationId: header.readInt32BE(OFFSETS.applicationId),
    version: header.readInt32BE(OFFSETS.userVersion),
    isBlank: !hasTables && header[OFFSETS.writeVersion] !== WRITE_AHEAD,
  };
  const isMarked = marks.applicationId === APPLICATION_ID;
  const isPlausible = marks.version >= 1 && marks.version <= HIGHEST_PLAUSIBLE_VERSION;
  if (!(hasMagic && isMarked && isPlausible) && (isMarked || hasArchiveContent(file))) {
    throw damagedArchive(path);
  }
  if (!hasMagic) throw notAnArchive(path);
  versionOf(marks, path);
}

/** Tells an archive whose header is ruined from another kind of file. */
function hasArchiveContent(file: number): boolean {
  const start = firstBytes(file, SEARCHED_BYTES);
  return start.includes(0) && TRACES.some((trace) => start.includes(trace));
}

/** The first bytes of a file, or all of a shorter one. */
function firstBytes(file: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, 0));
}

/** 0 for an empty database. */
export function schemaVersionOf(database: Database.Database, path: string): number {
  // One statement, so that another process cannot create the schema between the three reads.
  const [marks] = database
    .prepare<[], Marks>(
      `SELECT application_id AS applicationId, user_version AS version,
              NOT EXISTS (SELECT 1 FROM sqlite_schema) AS isBlank
       FROM pragma_application_id, pragma_user_version`,
    )
    .all();
  return versionOf(marks, path);
}

/** SQLite takes a last page that is cut short for a whole one. */
export function checkLength(database: Database.Database, path: string): void {
  const lengthBytes = database
    .prepare<[], number>('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size')
    .pluck();
  const isShort = database.transaction(() => (lengthBytes.get() ?? 0) > statSync(path).size);
  if (isShort.deferred()) throw damagedArchive(path);
}

/** Of one table, or else of every page, which reads the whole file. */
export function checkStructure(database: Database.Database, path: string, table?: 'runs'): void {
  const verdict = database.pragma(`quick_check(${table ?? 1})`, { simple: true });
  if (verdict !== 'ok') throw damagedArchive(path);
}

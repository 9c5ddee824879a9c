/** Turns the errors of SQLite and the file system into messages that say what to do. */
import { InputError, messageOf } from '@shared/errors';

/** The disk or another program is at fault, and not the archive. */
class StorageError extends Error {}

/** Another connection holds a lock, so a later attempt may succeed. */
export class LockedError extends StorageError {}

/** The archive, or something in it, is damaged. A repair is the remedy. */
export class DamageError extends InputError {}

/** SQLite says one of these of a statement when bytes of the schema or of the header have changed. */
const BROKEN_SCHEMA = /no such (?:table|column)|has no column|unsupported file format/;

export const REPAIR_ADVICE =
  '"pelorus repair --archive FILE -o NEW" copies all that can still be read to a new archive';

const CAUSES: [codes: RegExp, cause: (path: string) => string][] = [
  [/^(?:SQLITE_FULL|ENOSPC)/, (path) => `the disk of ${path} is full; free some space`],
  [
    /^(?:SQLITE_IOERR_(?:WRITE|FSYNC)|EFBIG|EDQUOT)/,
    (path) => `the disk of ${path} is full, over its quota or failing; free some space`,
  ],
  [
    /^(?:SQLITE_(?:READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOENT|EEXIST|ENOTDIR)/,
    (path) =>
      `${path} or its folder is read-only or out of reach; change that, or give --archive another file`,
  ],
  [/^SQLITE_BUSY/, (path) => `another program has kept ${path} locked; try again`],
];

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function isCorruption(error: unknown): boolean {
  const code = codeOf(error);
  // The header is checked before SQLite sees a file, so what it cannot read is a damaged archive.
  if (code.startsWith('SQLITE_CORRUPT') || code === 'SQLITE_NOTADB') return true;
  return code === 'SQLITE_ERROR' && BROKEN_SCHEMA.test(messageOf(error));
}

export function noSuchArchive(path: string): InputError {
  return new InputError(`No such archive: ${path}; check the path`);
}

export function notAnArchive(path: string): InputError {
  return new InputError(`${path} is not a Pelorus archive; give --archive another file`);
}

export function damagedArchive(path: string): DamageError {
  return new DamageError(`archive ${path} is damaged, and was left as it is; ${REPAIR_ADVICE}`);
}

/** `outcome` says what did not happen, such as "the run was not saved". */
export function explained(error: unknown, path: string, outcome: string): Error {
  if (error instanceof InputError || error instanceof StorageError) return error;
  if (isCorruption(error)) return damagedArchive(path);
  const cause = CAUSES.find(([codes]) => codes.test(codeOf(error)))?.[1](path);
  const Failure = codeOf(error).startsWith('SQLITE_BUSY') ? LockedError : StorageError;
  return new Failure(`${outcome}: ${cause ?? `${messageOf(error)} (${path})`}`, {
    cause: error,
  });
}

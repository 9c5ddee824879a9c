/** What SQLite and the file system report, in words that say what to do. */
import { InputError, messageOf } from '@shared/errors';

/** The disk or another program is at fault, and not the archive. */
class StorageError extends Error {}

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
  return codeOf(error).startsWith('SQLITE_CORRUPT');
}

export function notAnArchive(path: string): InputError {
  return new InputError(`${path} is not a Pelorus archive; give --archive another file`);
}

export function damagedArchive(path: string): InputError {
  return new InputError(
    `archive ${path} is damaged, and was left as it is; restore it from a backup, or give --archive another file`,
  );
}

/** `outcome` says what did not happen. */
export function explained(error: unknown, path: string, outcome: string): Error {
  if (error instanceof InputError || error instanceof StorageError) return error;
  if (codeOf(error) === 'SQLITE_NOTADB') return notAnArchive(path);
  if (isCorruption(error)) return damagedArchive(path);
  const cause = CAUSES.find(([codes]) => codes.test(codeOf(error)))?.[1](path);
  return new StorageError(`${outcome}: ${cause ?? `${messageOf(error)} (${path})`}`, {
    cause: error,
  });
}

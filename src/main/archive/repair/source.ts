/** Opens a damaged archive for reading its pages, and never writes to it or beside it. */
import { closeSync, copyFileSync, fstatSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { DamageError, explained, isCorruption, LockedError, noSuchArchive } from '../failures';
import { checkHeader, checkIsFile, checkLength, checkStructure, PAGE_BYTES } from '../schema';

/** Beside a database, either may hold pages that are newer or older than its own. */
const JOURNAL_SUFFIXES = ['-journal', '-wal'];
const PAGE_SIZE_OFFSET = 16;

export interface Source {
  file: number;
  /**
   * These are Pelorus's own size and any other that the header states, as another program may
   * change it.
   */
  pageSizes: number[];
  /** If SQLite finds every page in order, no row has gone without a trace. */
  isWhole: boolean;
  modifiedAt: string;
  close(): void;
}

/** `scratchPath` is for a copy, which is made only if the archive has an unfinished transaction. */
export function openSource(path: string, scratchPath: string): Source {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw noSuchArchive(path);
  checkIsFile(stats, path);

  const cleanUps: (() => void)[] = [];
  const close = (): void => {
    for (const cleanUp of cleanUps.toReversed()) cleanUp();
  };
  const open = (name: string): number => {
    const file = openSync(name, 'r');
    cleanUps.push(() => closeSync(file));
    return file;
  };
  try {
    let file = open(path);
    refuseOtherFiles(file, path);
    const journals = JOURNAL_SUFFIXES.filter(
      (suffix) => statSync(path + suffix, { throwIfNoEntry: false })?.size,
    );
    if (journals.length > 0) {
      // SQLite finishes the transaction when it opens the file, so it is given a copy.
      cleanUps.push(() => removeWithJournals(scratchPath));
      for (const suffix of ['', ...journals]) copyFileSync(path + suffix, scratchPath + suffix);
      finishTransaction(scratchPath);
      file = open(scratchPath);
    }
    const database = new Database(journals.length > 0 ? scratchPath : path, {
      readonly: true,
      timeout: 0,
    });
    cleanUps.push(() => database.close());
    // SQLite finds no fault with a file that was cut to nothing.
    const isWhole = lockAndCheck(database) && stats.size > 0;
    return {
      file,
      pageSizes: pageSizesOf(file),
      isWhole,
      modifiedAt: stats.mtime.toISOString(),
      close,
    };
  } catch (error) {
    close();
    throw explained(error, path, 'the archive could not be read');
  }
}

function refuseOtherFiles(file: number, path: string): void {
  try {
    // A file that was cut to nothing is a damaged archive, for all that can be told.
    if (fstatSync(file).size > 0) checkHeader(file, path);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
  }
}

function finishTransaction(path: string): void {
  const database = new Database(path);
  try {
    database.pragma('journal_mode = DELETE');
  } catch (error) {
    if (!isCorruption(error)) throw error;
  } finally {
    database.close();
  }
}

/** The read transaction stays open, so that no other program changes the pages as they are copied. */
function lockAndCheck(database: Database.Database): boolean {
  try {
    database.exec('BEGIN');
    checkLength(database, database.name);
    checkStructure(database, database.name);
    return true;
  } catch (error) {
    const failure = explained(error, database.name, 'the archive could not be read');
    if (failure instanceof LockedError) throw failure;
    return false;
  }
}

function pageSizesOf(file: number): number[] {
  const field = Buffer.alloc(2);
  readSync(file, field, 0, field.length, PAGE_SIZE_OFFSET);
  // The format writes 65536 as 1.
  const stated = field.readUInt16BE() === 1 ? 65_536 : field.readUInt16BE();
  const isValid = stated >= 512 && Number.isInteger(Math.log2(stated));
  return isValid && stated !== PAGE_BYTES ? [PAGE_BYTES, stated] : [PAGE_BYTES];
}

export function removeWithJournals(path: string): void {
  for (const suffix of ['', '-shm', ...JOURNAL_SUFFIXES]) rmSync(path + suffix, { force: true });
}

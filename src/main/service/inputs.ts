/**
 * The things that a user names from outside: files by their paths, and runs and jobs by their ids.
 */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { OfferedFile } from '@shared/api';
import { InputError, messageOf, NotFoundError, quote } from '@shared/errors';
import { baseName } from '@shared/text';

const PIPE_CHUNK_BYTES = 65_536;
/** Node cannot read 2 GiB in one call. */
const FILE_CHUNK_BYTES = 2 ** 30;

/** Only the command line and the desktop's own dialogs give paths; the page never does. */
export function readInputFile(path: string, maxBytes: number): Uint8Array<ArrayBuffer> {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error('there is no such file');
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.isCharacterDevice()) throw new Error('it is a device');
    if (stats.size > maxBytes) throw overLimit(maxBytes);
    return stats.isFile() ? readWhole(path, stats.size) : readPipe(path, maxBytes);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  }
}

function overLimit(maxBytes: number): Error {
  return new Error(`it is over the limit of ${maxBytes / 1e6} MB`);
}

function readWhole(path: string, sizeBytes: number): Buffer<ArrayBuffer> {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.allocUnsafeSlow(sizeBytes);
    let filled = 0;
    while (filled < sizeBytes) {
      const length = readSync(file, bytes.subarray(filled, filled + FILE_CHUNK_BYTES));
      if (length === 0) break;
      filled += length;
    }
    return bytes.subarray(0, filled);
  } finally {
    closeSync(file);
  }
}

/** A pipe does not tell its size, so it is read in chunks until it ends or passes the limit. */
function readPipe(path: string, maxBytes: number): Buffer<ArrayBuffer> {
  const pipe = openSync(path, 'r');
  const chunk = Buffer.alloc(PIPE_CHUNK_BYTES);
  const chunks: Buffer[] = [];
  try {
    for (let totalBytes = 0; totalBytes <= maxBytes;) {
      const length = readSync(pipe, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.copyBytesFrom(chunk, 0, length));
      totalBytes += length;
    }
  } finally {
    closeSync(pipe);
  }
  throw overLimit(maxBytes);
}

/**
 * Holds the files that the user opened from outside the page. The page takes each once, by its
 * number.
 */
export class OfferedFiles {
  private readonly paths = new Map<number, string>();
  private lastId = 0;

  constructor(private readonly onOffer: () => void) {}

  add(paths: readonly string[]): void {
    for (const path of paths) this.paths.set(++this.lastId, path);
    if (paths.length > 0) this.onOffer();
  }

  list(): OfferedFile[] {
    return [...this.paths].map(([id, path]) => ({ id, name: baseName(path) }));
  }

  /** Withdraws the offer, and gives the file's path. */
  take(id: number): string {
    const path = this.paths.get(id);
    if (path === undefined) throw new NotFoundError(`file ${id} is not on offer`);
    this.paths.delete(id);
    return path;
  }
}

export type IdSubject = 'run' | 'experiment' | 'job' | 'file';

export function parseId(text: string, subject: IdSubject): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`${subject} must be an id, which is a whole number; got ${quote(text)}`);
}

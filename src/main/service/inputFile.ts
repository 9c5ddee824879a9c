import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, messageOf } from '@shared/errors';

const PIPE_CHUNK_BYTES = 65_536;
/** Node reads under 2 GiB at a time. */
const FILE_CHUNK_BYTES = 2 ** 30;

/** Only the command line and the desktop's own dialogs give paths; the page never does. */
export function readInputFile(path: string, mostBytes: number): Uint8Array<ArrayBuffer> {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error('there is no such file');
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.isCharacterDevice()) throw new Error('it is a device');
    if (stats.size > mostBytes) throw overLimit(mostBytes);
    return stats.isFile() ? readWhole(path, stats.size) : readPipe(path, mostBytes);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  }
}

function overLimit(mostBytes: number): Error {
  return new Error(`it is over the limit of ${mostBytes / 1e6} MB`);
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

/** A pipe does not tell its size. */
function readPipe(path: string, mostBytes: number): Buffer<ArrayBuffer> {
  const pipe = openSync(path, 'r');
  const chunk = Buffer.alloc(PIPE_CHUNK_BYTES);
  const chunks: Buffer[] = [];
  try {
    for (let totalBytes = 0; totalBytes <= mostBytes;) {
      const length = readSync(pipe, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.copyBytesFrom(chunk, 0, length));
      totalBytes += length;
    }
  } finally {
    closeSync(pipe);
  }
  throw overLimit(mostBytes);
}

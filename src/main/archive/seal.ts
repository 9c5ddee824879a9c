/** SQLite does not notice a changed byte within a value, so each result is stored with its CRC-32. */
import { crc32 } from 'node:zlib';
import { InputError } from '@shared/errors';
import { isCorruption } from './failures';

type Content = string | Uint8Array;

export class BrokenSeal extends Error {}

export function sealed<Kind extends Content>(content: Kind): [content: Kind, crc: number] {
  return [content, crc32(content)];
}

export function unsealed<Kind extends Content>(content: Kind | null, crc: number): Kind {
  if (content === null || crc32(content) !== crc) throw new BrokenSeal();
  return content;
}

/** Undefined if what `read` reads is damaged. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof BrokenSeal || error instanceof SyntaxError || isCorruption(error)) {
      return undefined;
    }
    throw error;
  }
}

export function refuseDamaged<Result>(
  subject: 'run' | 'experiment',
  id: number,
  read: () => Result,
): Result {
  const result = unlessDamaged(read);
  if (result !== undefined) return result;
  throw new InputError(
    `${subject} ${id} is damaged; delete it, or restore the archive from a backup`,
  );
}

/** SQLite does not notice a changed byte within a value, so each result is stored with its CRC-32. */
import { crc32 } from 'node:zlib';
import { pack, unpack } from '@shared/pack';
import { DamageError, isCorruption, REPAIR_ADVICE } from './failures';

type Content = string | Uint8Array;

/** Rows from before schema 3 have no CRC. */
export interface PackedRow {
  packed: Uint8Array;
  packed_crc: number | null;
}

export class ChecksumError extends Error {}

export function withChecksum<Kind extends Content>(content: Kind): [content: Kind, crc: number] {
  return [content, crc32(content)];
}

export function packRow(data: object): PackedRow {
  const packed = pack(data);
  return { packed, packed_crc: crc32(packed) };
}

export function verified<Kind extends Content>(content: Kind | null, crc: number | null): Kind {
  if (content === null || (crc !== null && crc32(content) !== crc)) throw new ChecksumError();
  return content;
}

export function unpackRow(row: PackedRow): unknown {
  try {
    return unpack(verified(row.packed, row.packed_crc));
  } catch {
    throw new ChecksumError();
  }
}

/** Gives undefined if what `read` reads is damaged. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ChecksumError || error instanceof SyntaxError || isCorruption(error)) {
      return undefined;
    }
    throw error;
  }
}

export interface Listing<Summary> {
  intact: Summary[];
  damagedIds: number[];
}

/** Reads each row by itself, so that one that is damaged hides no other. */
export function listingOf<Summary>(
  rows: { id: number }[],
  read: (id: number) => Summary,
): Listing<Summary> {
  const listing: Listing<Summary> = { intact: [], damagedIds: [] };
  for (const { id } of rows) {
    const summary = unlessDamaged(() => read(id));
    if (summary === undefined) listing.damagedIds.push(id);
    else listing.intact.push(summary);
  }
  return listing;
}

export function refuseDamaged<Result>(
  subject: 'run' | 'experiment',
  id: number,
  read: () => Result,
): Result {
  const result = unlessDamaged(read);
  if (result !== undefined) return result;
  throw new DamageError(`${subject} ${id} is damaged; ${REPAIR_ADVICE}`);
}

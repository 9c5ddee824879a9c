/**
 * A run file is the line "PELORUS RUN <version>" and then the run in gzip, whose CRC guards it.
 * Version 1 has the packed run in one gzip stream. Version 2 is for a run that is too large for
 * that, and has the header and then each column as a block: a length (uint32, little-endian) and a
 * gzip stream of that length.
 */
import { gunzipSync, gzipSync } from 'node:zlib';
import * as z from 'zod';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import { layOut, pack, parseHeader, unpack } from '@shared/pack';
import type { Run } from '@shared/run/run';
import type { OpenRun, RunAnalysis } from '@shared/run/summary';
import { analysisSchema, inconsistencyOf, runSchema } from './runSchema';

const NEWEST_VERSION = 2;
const FIRST_LINE = /^PELORUS RUN ([1-9]\d{0,8})\r?\n/;
/** Pelorus 1.0 reads no more than this, so version 1 never holds more. */
const VERSION_1_BYTES = 600_000_000;
const BLOCK_PREFIX_BYTES = 4;
/** Columns of doubles hardly compress, so the quickest level will do. */
const GZIP_OPTIONS = { level: 1 };

/** A run as it is kept, in an archive or in a file. */
export interface StoredRun {
  createdAt: string;
  annotations: Annotations;
  analysis: RunAnalysis;
  run: Run;
}

const contentSchema: z.ZodType<StoredRun> = z.object({
  createdAt: z.iso.datetime(),
  annotations: annotationsSchema,
  analysis: analysisSchema,
  run: runSchema,
});

/** Its message says what is wrong with the file. */
class Damage extends Error {}

/** In version 1 if the packed run takes at most `version1Bytes`, and otherwise in version 2. */
export function writeRunFile(
  { summary, run }: OpenRun,
  version1Bytes = VERSION_1_BYTES,
): Uint8Array<ArrayBuffer> {
  const { createdAt, name, tags, notes, bookmarks } = summary;
  // The schema drops the id, and orders the keys, so that one run always gives the same bytes.
  const content = contentSchema.parse({
    createdAt,
    annotations: { name, tags, notes, bookmarks },
    analysis: summary,
    run,
  });
  const { header, columns, packedBytes } = layOut(content);
  if (packedBytes <= version1Bytes) {
    return Buffer.concat([Buffer.from('PELORUS RUN 1\n'), gzipSync(pack(content), GZIP_OPTIONS)]);
  }
  const blocks = [header, ...columns.map(({ bytes }) => bytes)].flatMap(blockOf);
  return Buffer.concat([Buffer.from('PELORUS RUN 2\n'), ...blocks]);
}

function blockOf(bytes: Uint8Array): Uint8Array[] {
  const compressed = gzipSync(bytes, GZIP_OPTIONS);
  const prefix = Buffer.alloc(BLOCK_PREFIX_BYTES);
  prefix.writeUInt32LE(compressed.length);
  return [prefix, compressed];
}

function firstLineOf(bytes: Uint8Array): RegExpExecArray | null {
  return FIRST_LINE.exec(Buffer.from(bytes.subarray(0, 32)).toString('latin1'));
}

export function isRunFile(bytes: Uint8Array): boolean {
  return firstLineOf(bytes) !== null;
}

export function readRunFile(bytes: Uint8Array, fileName: string): StoredRun {
  const firstLine = firstLineOf(bytes);
  if (!firstLine) {
    throw new InputError(
      `${fileName} is not a run file; "pelorus export RUN --format run" writes one`,
    );
  }
  const version = Number(firstLine[1]);
  if (version > NEWEST_VERSION) {
    throw new InputError(
      `${fileName} has format version ${version}, and this Pelorus reads up to ${NEWEST_VERSION}; upgrade Pelorus`,
    );
  }

  try {
    const body = bytes.subarray(firstLine[0].length);
    const stored =
      version === 1 ? wellShaped(unpack(gunzip(body, VERSION_1_BYTES))) : readBlocks(body);
    const inconsistency = inconsistencyOf(stored.run, stored.analysis);
    if (inconsistency) throw new Damage(inconsistency);
    return stored;
  } catch (error) {
    const reason = error instanceof Damage ? error.message : 'its bytes have changed';
    throw new InputError(`${fileName} is damaged (${reason}); export it again`);
  }
}

/**
 * The header is checked before any column is unpacked, and a column may unpack only to the length
 * that the header states. So a file that unpacks without end is refused early.
 */
function readBlocks(body: Uint8Array): StoredRun {
  let position = 0;
  const take = (length: number): Uint8Array => {
    if (position + length > body.length) throw new Damage('it is cut off');
    position += length;
    return body.subarray(position - length, position);
  };
  const nextBlock = (mostBytes: number): Buffer => {
    const length = Buffer.from(take(BLOCK_PREFIX_BYTES)).readUInt32LE();
    return gunzip(take(length), mostBytes);
  };

  const columns: Uint8Array[] = [];
  let columnBytes = 0;
  const header = parseHeader(nextBlock(LIMITS.runHeaderBytes), (Column, { length }) => {
    columnBytes += length * Column.BYTES_PER_ELEMENT;
    if (columnBytes > LIMITS.runFileBytes) throw unpacksTooFar(LIMITS.runFileBytes);
    const buffer = new ArrayBuffer(length * Column.BYTES_PER_ELEMENT);
    columns.push(new Uint8Array(buffer));
    return new Column(buffer);
  });
  const stored = wellShaped(header);
  for (const column of columns) {
    const block = nextBlock(column.length);
    if (block.length < column.length) throw new Damage('a column is short');
    column.set(block);
  }
  if (position < body.length) throw new Damage('it goes on after its end');
  return stored;
}

function gunzip(compressed: Uint8Array, mostBytes: number): Buffer {
  try {
    // Node takes no limit of 0, which an empty column has.
    return gunzipSync(compressed, { maxOutputLength: Math.max(mostBytes, 1) });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw unpacksTooFar(mostBytes);
    throw code === 'Z_BUF_ERROR' ? new Damage('it is cut off') : error;
  }
}

function unpacksTooFar(mostBytes: number): Damage {
  return new Damage(`it unpacks to over ${mostBytes} bytes`);
}

function wellShaped(content: unknown): StoredRun {
  const result = contentSchema.safeParse(content);
  if (result.success) return result.data;
  throw new Damage(`${JSON.stringify(result.error.issues[0].path.join('.'))} is wrong`);
}

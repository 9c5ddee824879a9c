/**
 * A run file is the line "PELORUS RUN <version>" and then the run in gzip, whose CRC guards it.
 *
 * - Version 1 has run format 1, packed, in one gzip stream.
 * - Version 2 has run format 1 in blocks, for a run that is too large for one stream. The header and
 *   then each column is a block: a length (uint32, little-endian) and a gzip stream of that length.
 * - Version 3 has run format 2 in such blocks.
 */
import { gunzipSync, gzipSync } from 'node:zlib';
import * as z from 'zod';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { layOut, pack, parseHeader, unpack, type Layout } from '@shared/pack';
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import { decodeRun } from '@shared/run/codec';
import { encodeRun } from '@shared/run/codecEncode';
import { runSchema } from '@shared/run/codecSchema';
import type { Run } from '@shared/run/run';
import type { OpenRun, RunAnalysis } from '@shared/run/summary';
import { analysisSchema, completedAnalysis } from './analysis';
import { inconsistencyOf } from './consistency';
import { analysis1Schema, inconsistencyOfFormat1, run1Schema } from './format1';
import { fromFormat1 } from './fromFormat1';
import { obstacleToFormat1, toFormat1, type OpenRun1 } from './toFormat1';

const NEWEST_VERSION = 3;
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

// Before a file is written, its schema drops the run's id and puts the keys in order, so that one run
// always gives the same bytes.
const envelope = z.object({ createdAt: z.iso.datetime(), annotations: annotationsSchema });
const format1Schema = envelope.extend({ analysis: analysis1Schema, run: run1Schema });
const format2Schema = envelope.extend({ analysis: analysisSchema, run: runSchema });

/** Its message says what is wrong with the file. */
class Damage extends Error {}

/** Parts a summary into what is stored of it. The id is left out, as it holds only in one archive. */
export function storedOf({ summary, run }: OpenRun): StoredRun {
  const { createdAt, name, tags, notes, bookmarks, ...rest } = summary;
  const analysis: RunAnalysis & { id?: number } = rest;
  delete analysis.id;
  return { createdAt, annotations: { name, tags, notes, bookmarks }, analysis, run };
}

/**
 * Writes the oldest version that holds the whole run, so that as many programs as possible read it.
 * Version 1 is used for at most `version1Bytes` of packed data.
 */
export function writeRunFile(
  open: OpenRun,
  version1Bytes = VERSION_1_BYTES,
): Uint8Array<ArrayBuffer> {
  const old = wholeInFormat1(open);
  if (old) return writeFormat1(old, version1Bytes);
  const content = format2Schema.parse({ ...storedOf(open), run: encodeRun(open.run) });
  return writeBlocks(3, layOut(content));
}

/** Writes what format 1 can hold of the run. */
export function writeRunFileOfFormat1(open: OpenRun): Uint8Array<ArrayBuffer> {
  return writeFormat1(toFormat1(open), VERSION_1_BYTES);
}

/** Gives the run in format 1, if converting it back gives the same run. */
function wholeInFormat1(open: OpenRun): OpenRun1 | undefined {
  const { run } = open;
  const isSurelyTooRich =
    run.referenceSolution !== undefined ||
    run.solutions.some(({ source }) => source.kind !== 'filter') ||
    run.receivers.some(({ observations }) => observations.cn0DbHz);
  if (isSurelyTooRich || obstacleToFormat1(run) !== undefined) return undefined;

  const old = toFormat1(open);
  const [given, restored] = [run, fromFormat1(old.run)].map((each) => layOut(encodeRun(each)));
  // Equal headers have equally many columns.
  const isSame =
    Buffer.compare(given.header, restored.header) === 0 &&
    given.columns.every(({ bytes }, i) => Buffer.compare(bytes, restored.columns[i].bytes) === 0);
  return isSame ? old : undefined;
}

function writeFormat1({ summary, run }: OpenRun1, version1Bytes: number): Uint8Array<ArrayBuffer> {
  const { createdAt, name, tags, notes, bookmarks } = summary;
  const annotations = { name, tags, notes, bookmarks };
  const content = format1Schema.parse({ createdAt, annotations, analysis: summary, run });
  const layout = layOut(content);
  if (layout.packedBytes > version1Bytes) return writeBlocks(2, layout);
  return Buffer.concat([Buffer.from('PELORUS RUN 1\n'), gzipSync(pack(content), GZIP_OPTIONS)]);
}

function writeBlocks(version: number, { header, columns }: Layout): Uint8Array<ArrayBuffer> {
  const blocks = [header, ...columns.map(({ bytes }) => bytes)].flatMap(blockOf);
  return Buffer.concat([Buffer.from(`PELORUS RUN ${version}\n`), ...blocks]);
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
    return version === 3 ? readFormat2(body) : readFormat1(body, version);
  } catch (error) {
    const reason = error instanceof Damage ? error.message : 'its bytes have changed';
    throw new InputError(`${fileName} is damaged (${reason}); export it again`);
  }
}

function readFormat1(body: Uint8Array, version: number): StoredRun {
  const content =
    version === 1
      ? wellShaped(unpack(gunzip(body, VERSION_1_BYTES)), format1Schema)
      : readBlocks(body, format1Schema);
  refuseIf(inconsistencyOfFormat1(content.run));
  const run = fromFormat1(content.run);
  refuseIf(inconsistencyOf(run, content.analysis));
  return { ...content, run, analysis: completedAnalysis(content.analysis, run) };
}

function readFormat2(body: Uint8Array): StoredRun {
  const content = readBlocks(body, format2Schema);
  const run = decodeRun(content.run, content.analysis.reference);
  refuseIf(inconsistencyOf(run, content.analysis));
  return { ...content, run };
}

function refuseIf(problem: string | undefined): void {
  if (problem !== undefined) throw new Damage(problem);
}

/**
 * The header is checked before any column is unpacked, and a column may unpack only to the length
 * that the header states. So a file that unpacks without end is refused early.
 */
function readBlocks<Content>(body: Uint8Array, schema: z.ZodType<Content>): Content {
  let position = 0;
  const take = (length: number): Uint8Array => {
    if (position + length > body.length) throw new Damage('it is cut off');
    position += length;
    return body.subarray(position - length, position);
  };
  const nextBlock = (maxBytes: number): Buffer => {
    const length = Buffer.from(take(BLOCK_PREFIX_BYTES)).readUInt32LE();
    return gunzip(take(length), maxBytes);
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
  const content = wellShaped(header, schema);
  for (const column of columns) {
    const block = nextBlock(column.length);
    if (block.length < column.length) throw new Damage('a column is short');
    column.set(block);
  }
  if (position < body.length) throw new Damage('it goes on after its end');
  return content;
}

function gunzip(compressed: Uint8Array, maxBytes: number): Buffer {
  try {
    // Node takes no limit of 0, which an empty column has.
    return gunzipSync(compressed, { maxOutputLength: Math.max(maxBytes, 1) });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw unpacksTooFar(maxBytes);
    throw code === 'Z_BUF_ERROR' ? new Damage('it is cut off') : error;
  }
}

function unpacksTooFar(maxBytes: number): Damage {
  return new Damage(`it unpacks to over ${maxBytes} bytes`);
}

function wellShaped<Content>(content: unknown, schema: z.ZodType<Content>): Content {
  const result = schema.safeParse(content);
  if (result.success) return result.data;
  throw new Damage(`${JSON.stringify(result.error.issues[0].path.join('.'))} is wrong`);
}

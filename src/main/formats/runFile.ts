/** A run file is the line "PELORUS RUN <version>", then the packed run in gzip, whose CRC guards it. */
import { gunzipSync, gzipSync } from 'node:zlib';
import * as z from 'zod';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import { pack, unpack } from '@shared/run/pack';
import type { Run } from '@shared/run/run';
import type { OpenRun } from '@shared/run/shownSolution';
import type { RunAnalysis } from '@shared/run/summary';
import { analysisSchema, inconsistencyOf, runSchema } from './runSchema';

const FORMAT_VERSION = 1;
const FIRST_LINE = /^PELORUS RUN ([1-9]\d{0,8})\r?\n/;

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

export function writeRunFile({ summary, run }: OpenRun): Uint8Array<ArrayBuffer> {
  const { createdAt, name, tags, notes, bookmarks } = summary;
  // The schema drops the id, and orders the keys, so that one run always gives the same bytes.
  const content = contentSchema.parse({
    createdAt,
    annotations: { name, tags, notes, bookmarks },
    analysis: summary,
    run,
  });
  const packed = pack(content);
  if (packed.length > LIMITS.runFileBytes) {
    throw new InputError(
      `run ${summary.id} is over the limit of ${LIMITS.runFileBytes / 1e6} MB for a run file; copy the archive instead`,
    );
  }
  // Columns of doubles hardly compress, so the quickest level will do.
  return Buffer.concat([
    Buffer.from(`PELORUS RUN ${FORMAT_VERSION}\n`),
    gzipSync(packed, { level: 1 }),
  ]);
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
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${fileName} has format version ${version}, and this Pelorus reads up to ${FORMAT_VERSION}; upgrade Pelorus`,
    );
  }

  const damaged = (reason: string): InputError =>
    new InputError(`${fileName} is damaged (${reason}); export it again`);
  let content: unknown;
  try {
    content = unpack(
      gunzipSync(bytes.subarray(firstLine[0].length), { maxOutputLength: LIMITS.runFileBytes }),
    );
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') {
      throw new InputError(`${fileName} unpacks to over ${LIMITS.runFileBytes} bytes`);
    }
    throw damaged(code === 'Z_BUF_ERROR' ? 'it is cut off' : 'its bytes have changed');
  }
  const result = contentSchema.safeParse(content);
  if (!result.success) {
    throw damaged(`${JSON.stringify(result.error.issues[0].path.join('.'))} is wrong`);
  }
  const inconsistency = inconsistencyOf(result.data.run, result.data.analysis);
  if (inconsistency) throw damaged(inconsistency);
  return result.data;
}

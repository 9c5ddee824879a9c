/**
 * The archive holds a run's columns in one row for its recording, which is all but the solutions, and
 * one row for each solution. A row in run format 2 says so, and one that does not is in
 * format 1. A recording in format 1 may have solutions in both.
 */
import { decodeRecording, decodeSolution } from '@shared/run/codec';
import { encodeRun } from '@shared/run/codecEncode';
import {
  recordingSchema,
  solutionSchema,
  type EncodedRecording,
  type EncodedSolution,
} from '@shared/run/codecSchema';
import type { Run } from '@shared/run/run';
import type { OpenRun } from '@shared/run/summary';
import type { StoredAnalysis } from '../formats/run/analysis';
import { inconsistencyOf } from '../formats/run/consistency';
import {
  inconsistencyOfFormat1,
  recording1Schema,
  solution1Schema,
  type Recording1,
  type Solution1,
} from '../formats/run/format1';
import { format1Converter } from '../formats/run/fromFormat1';
import type { StoredRun } from '../formats/run/runFile';
import { ChecksumError, packRow, unpackRow, type PackedRow } from './checksum';

export type RecordingContent = EncodedRecording | Recording1;
export type SolutionContent = EncodedSolution | Solution1;

export interface RunColumns {
  recording: PackedRow;
  solutions: PackedRow[];
}

/** Its bytes pass between threads without being copied. */
export type PackedRun = Omit<StoredRun, 'run'> & RunColumns;

export function packRun({ run, ...rest }: StoredRun): PackedRun {
  const { solutions, ...recording } = encodeRun(run);
  return { ...rest, recording: packRow(recording), solutions: solutions.map(packRow) };
}

/** A run that is not in an archive has the id 0. */
export function unpackRun(packed: PackedRun): OpenRun {
  const { createdAt, annotations, analysis } = packed;
  return {
    summary: { id: 0, createdAt, ...annotations, ...analysis },
    run: runOf(packed, analysis),
  };
}

/** Rows from before schema 3 have no CRC, and are checked as a run file is. */
export function runOf({ recording, solutions }: RunColumns, analysis: StoredAnalysis): Run {
  if (solutions.length !== analysis.solutions.length) throw new ChecksumError();
  const contents = {
    recording: unpackRow(recording) as RecordingContent,
    solutions: solutions.map((row) => unpackRow(row) as SolutionContent),
  };
  const hasCrcs = [recording, ...solutions].every((row) => row.packed_crc !== null);
  const run = decodeRows(hasCrcs ? contents : checked(contents), analysis.reference);
  if (!hasCrcs && inconsistencyOf(run, analysis)) throw new ChecksumError();
  return run;
}

export interface RunContents {
  recording: RecordingContent;
  solutions: SolutionContent[];
}

function isInFormat2<Content extends { format: 2 }>(content: Content | object): content is Content {
  return Object.hasOwn(content, 'format');
}

function isOldSolution(content: SolutionContent): content is Solution1 {
  return !isInFormat2(content);
}

export function solutionNameOf(content: SolutionContent): string {
  return isOldSolution(content) ? content.filter : content.name;
}

/** Passing the schema also gives an old scenario the defaults of the fields that came after it. */
export function checked(contents: RunContents): RunContents {
  const schema = isInFormat2(contents.recording) ? recordingSchema : recording1Schema;
  const recording = schema.safeParse(contents.recording).data;
  const solutions = contents.solutions.flatMap(
    (each) => (isOldSolution(each) ? solution1Schema : solutionSchema).safeParse(each).data ?? [],
  );
  if (!recording || solutions.length < contents.solutions.length) throw new ChecksumError();
  const isInconsistent =
    !isInFormat2(recording) &&
    inconsistencyOfFormat1({ ...recording, solutions: solutions.filter(isOldSolution) });
  if (isInconsistent) throw new ChecksumError();
  return { recording, solutions };
}

export function decodeRows(contents: RunContents, reference: string | undefined): Run {
  const { recording, solutionOf } = isInFormat2(contents.recording)
    ? { recording: decodeRecording(contents.recording), solutionOf: undefined }
    : format1Converter(contents.recording);
  const solutions = contents.solutions.map((content) => {
    if (!isOldSolution(content)) return decodeSolution(content, recording.timeS);
    if (!solutionOf) throw new ChecksumError();
    return solutionOf(content);
  });
  return {
    ...recording,
    ...(reference !== undefined && { referenceSolution: reference }),
    solutions,
  };
}

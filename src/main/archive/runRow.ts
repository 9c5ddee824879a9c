/** A run from its rows. One that has no CRC is checked as a run file is. */
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import type { Run } from '@shared/run/run';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import { analysisSchema, inconsistencyOf, runSchema } from '../formats/runSchema';
import { ChecksumError, unpackRow, verified, type PackedRow } from './checksum';

export interface RunRow extends Record<keyof Annotations | 'created_at' | 'analysis', string> {
  id: number;
  analysis_crc: number | null;
}

/** In the order name, tags, notes, bookmarks. */
export function annotationCells({ name, tags, notes, bookmarks }: Annotations): string[] {
  return [name, JSON.stringify([...new Set(tags)]), notes, JSON.stringify(bookmarks)];
}

export function analysisOf(row: RunRow): RunAnalysis {
  const analysis: unknown = JSON.parse(verified(row.analysis, row.analysis_crc));
  if (row.analysis_crc === null && !analysisSchema.safeParse(analysis).success) {
    throw new ChecksumError();
  }
  return analysis as RunAnalysis;
}

export function summaryOf(row: RunRow): RunSummary {
  const { id, name, notes, created_at: createdAt } = row;
  const tags = annotationsSchema.shape.tags.safeParse(JSON.parse(row.tags)).data;
  const bookmarks = annotationsSchema.shape.bookmarks.safeParse(JSON.parse(row.bookmarks)).data;
  if (!tags || !bookmarks || Number.isNaN(Date.parse(createdAt))) throw new ChecksumError();
  return { id, name, createdAt, tags, notes, bookmarks, ...analysisOf(row) };
}

export function runOf(
  analysis: RunAnalysis,
  recording: PackedRow | undefined,
  solutions: PackedRow[],
): Run {
  if (!recording || solutions.length !== analysis.solutions.length) throw new ChecksumError();
  const run = { ...(unpackRow(recording) as Run), solutions: solutions.map(unpackRow) } as Run;
  const isSealed = [recording, ...solutions].every((row) => row.packed_crc !== null);
  if (isSealed) return run;
  // The schema also gives an old scenario the defaults of the fields that came after it.
  const checked = runSchema.safeParse(run).data;
  if (checked && !inconsistencyOf(checked, analysis)) return checked;
  throw new ChecksumError();
}

/** A row of the table `runs`: the user's annotations, and the analysis. */
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import type { StoredAnalysis } from '../formats/run/analysis';
import { analysis1Schema } from '../formats/run/format1';
import { ChecksumError, verified } from './checksum';

export interface RunRow extends Record<keyof Annotations | 'created_at' | 'analysis', string> {
  id: number;
  analysis_crc: number | null;
}

/** The cells are in the order name, tags, notes, bookmarks. */
export function annotationCells({ name, tags, notes, bookmarks }: Annotations): string[] {
  return [name, JSON.stringify([...new Set(tags)]), notes, JSON.stringify(bookmarks)];
}

/** A row from before schema 3 has no CRC, and is checked as a run file is. */
export function analysisOf(row: RunRow): StoredAnalysis {
  const analysis: unknown = JSON.parse(verified(row.analysis, row.analysis_crc));
  if (row.analysis_crc === null && !analysis1Schema.safeParse(analysis).success) {
    throw new ChecksumError();
  }
  return analysis as StoredAnalysis;
}

export function summaryOf(row: RunRow, analysis: RunAnalysis): RunSummary {
  const { id, name, notes, created_at: createdAt } = row;
  const tags = annotationsSchema.shape.tags.safeParse(JSON.parse(row.tags)).data;
  const bookmarks = annotationsSchema.shape.bookmarks.safeParse(JSON.parse(row.bookmarks)).data;
  if (!tags || !bookmarks || Number.isNaN(Date.parse(createdAt))) throw new ChecksumError();
  return { id, name, createdAt, tags, notes, bookmarks, ...analysis };
}

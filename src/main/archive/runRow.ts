/** A run's summary as a row of `runs`, and back. */
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import { BrokenSeal, unsealed } from './seal';

export interface RunRow extends Record<keyof Annotations | 'created_at' | 'analysis', string> {
  id: number;
  analysis_crc: number;
}

/** In the order name, tags, notes, bookmarks. */
export function annotationCells({ name, tags, notes, bookmarks }: Annotations): string[] {
  return [name, JSON.stringify([...new Set(tags)]), notes, JSON.stringify(bookmarks)];
}

export function analysisOf(row: RunRow): RunAnalysis {
  return JSON.parse(unsealed(row.analysis, row.analysis_crc)) as RunAnalysis;
}

export function summaryOf(row: RunRow): RunSummary {
  const { id, name, notes, created_at: createdAt } = row;
  const tags = annotationsSchema.shape.tags.safeParse(JSON.parse(row.tags)).data;
  const bookmarks = annotationsSchema.shape.bookmarks.safeParse(JSON.parse(row.bookmarks)).data;
  if (!tags || !bookmarks || Number.isNaN(Date.parse(createdAt))) throw new BrokenSeal();
  return { id, name, createdAt, tags, notes, bookmarks, ...analysisOf(row) };
}

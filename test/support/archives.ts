import Database from 'better-sqlite3';
import { expect } from 'vitest';
import type { Run } from '@shared/run/run';
import { computeRun } from '../../src/main/analysis/computeRun';
import { summarizeRun } from '../../src/main/analysis/summarize';
import { Archive } from '../../src/main/archive/archive';
import { packRun } from '../../src/main/archive/packedRun';
import { study } from './scenarios';

// JSON has no −0.
expect.addEqualityTesters([(a, b) => (a === 0 && b === 0) || undefined]);

const computed = computeRun(
  { scenario: study('untilS=300'), filters: ['case-1', 'case-21'] },
  () => {},
);

export const { run } = computed;

export function stored(name: string) {
  const annotations = { name, tags: ['x'], notes: 'y', bookmarks: [{ timeS: 5, note: 'z' }] };
  return { createdAt: new Date().toISOString(), annotations, ...computed };
}

export function using<Result>(path: string, work: (archive: Archive) => Result): Result {
  const archive = new Archive(path);
  try {
    return work(archive);
  } finally {
    archive.close();
  }
}

export function filled(path: string, ...names: string[]): string {
  using(path, (archive) => names.forEach((name) => archive.save(stored(name))));
  return path;
}

/** Changes the solutions or the reference of an archived run, as of the state `from`. */
export function edit(archive: Archive, id: number, changes: Partial<Run>, from = archive.load(id)) {
  const run = { ...from.run, ...changes };
  const after = packRun({ ...stored(from.summary.name), run, analysis: summarizeRun(run) });
  return archive.replaceSolutions(id, from.summary, after);
}

export function query(path: string, sql: string) {
  const database = new Database(path, { readonly: true });
  const rows = database.prepare(sql).all();
  database.close();
  return rows;
}

export function execute(path: string, sql: string): string {
  new Database(path).exec(sql).close();
  return path;
}

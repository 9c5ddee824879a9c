import Database from 'better-sqlite3';
import { expect } from 'vitest';
import { computeRun } from '../../src/main/analysis/computeRun';
import { Archive } from '../../src/main/archive/archive';
import { study } from './scenarios';

// JSON has no −0.
expect.addEqualityTesters([(a, b) => (a === 0 && b === 0) || undefined]);

export const { run, analysis } = computeRun(
  { scenario: study('untilS=300'), filters: ['case-1', 'case-21'] },
  () => {},
);

export function stored(name: string) {
  const annotations = { name, tags: ['x'], notes: 'y', bookmarks: [{ timeS: 5, note: 'z' }] };
  return { createdAt: new Date().toISOString(), annotations, analysis, run };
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

export function execute(path: string, sql: string): string {
  new Database(path).exec(sql).close();
  return path;
}

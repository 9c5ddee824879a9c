import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { NotFoundError } from '@shared/errors';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { Archive } from '../../../src/main/archive/archive';
import { scratchPaths } from '../../support/app';
import { study } from '../../support/scenarios';

// JSON has no −0.
expect.addEqualityTesters([(a, b) => (a === 0 && b === 0) || undefined]);

const scratch = scratchPaths();
const { run, analysis } = computeRun(
  { scenario: study('untilS=300'), filters: ['case-1', 'case-21'] },
  () => {},
);

function using<Result>(path: string, work: (archive: Archive) => Result): Result {
  const archive = new Archive(path);
  try {
    return work(archive);
  } finally {
    archive.close();
  }
}

function withRuns(...names: string[]): string {
  const path = scratch();
  using(path, (archive) => names.forEach((name) => archive.save(name, run, analysis)));
  return path;
}

function execute(path: string, sql: string): string {
  new Database(path).exec(sql).close();
  return path;
}

test('a run reopens exactly as it was saved', () => {
  const path = scratch();
  const saved = using(path, (archive) => archive.save('First', run, analysis));
  using(path, (archive) => {
    expect(archive.list()).toEqual([saved]);
    expect(archive.load(saved.id)).toEqual(run);
  });
});

test('runs are listed newest first, renamed and deleted, and an id is never used again', () => {
  const path = withRuns('a', 'b', 'c');
  const fullSize = statSync(path).size;
  const name = `'); DROP TABLE runs; --`;
  using(path, (archive) => {
    archive.rename(1, name);
    archive.delete(3);
  });
  expect(statSync(path).size).toBeLessThan(0.75 * fullSize);
  using(path, (archive) => {
    archive.save('d', run, analysis);
    expect(archive.list().map((each) => [each.id, each.name])).toEqual([
      [4, 'd'],
      [2, 'b'],
      [1, name],
    ]);
    for (const method of ['summary', 'load', 'rename', 'delete']) {
      expect(() => archive[method](3, 'x')).toThrow(NotFoundError);
    }
  });
});

test('a save that fails at its last row leaves nothing', () => {
  const trigger = `CREATE TRIGGER fail BEFORE INSERT ON solutions WHEN new.position = 1
                   BEGIN SELECT raise(ABORT, 'disk full'); END`;
  const path = execute(withRuns('a'), trigger);
  const before = readFileSync(path);
  expect(() => using(path, (archive) => archive.save('b', run, analysis))).toThrow(
    /not saved.*disk full/,
  );
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('reading an archive that does not exist does not make one', () => {
  const path = scratch();
  using(path, (archive) => {
    expect(archive.list()).toEqual([]);
    expect(archive.hasEverHeldRun()).toBe(false);
    expect(() => archive.delete(1)).toThrow(NotFoundError);
  });
  expect(existsSync(path)).toBe(false);
});

function fileWith(content: string | Uint8Array): string {
  const path = scratch();
  writeFileSync(path, content);
  return path;
}

test.each([
  ['a text file', () => fileWith('Dear diary'), /not a Pelorus archive/],
  ['a file of one byte', () => fileWith('x'), /not a Pelorus archive/],
  [
    'another program’s database',
    () => execute(scratch(), 'CREATE TABLE t (x)'),
    /not a Pelorus archive/,
  ],
  [
    'a newer archive',
    () => execute(withRuns('a'), 'PRAGMA user_version = 99'),
    /version 99.*upgrade/,
  ],
  [
    'an archive that was cut off',
    () => fileWith(readFileSync(withRuns('a')).subarray(0, 9000)),
    /damaged/,
  ],
])('%s is refused, and not touched', (_, make, message) => {
  const path = make();
  const before = readFileSync(path);
  expect(() => using(path, (archive) => archive.save('b', run, analysis))).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
});

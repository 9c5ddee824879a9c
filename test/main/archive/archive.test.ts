import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NotFoundError } from '@shared/errors';
import { packRow } from '../../../src/main/archive/checksum';
import { scratchPaths } from '../../support/app';
import { analysis, execute, filled, run, stored, using } from '../../support/archives';

const scratch = scratchPaths();
const withRuns = (...names: string[]) => filled(scratch(), ...names);

test('a run reopens exactly as it was saved', () => {
  const path = scratch();
  const saved = using(path, (archive) => archive.save(stored('First')));
  using(path, (archive) => {
    expect(archive.list()).toEqual([saved]);
    expect(archive.load(saved.id)).toEqual({ summary: saved, run });
  });
});

test('runs are listed newest first, renamed and deleted, and an id is never used again', () => {
  const path = withRuns('a', 'b', 'c');
  const fullSize = statSync(path).size;
  const name = `'); DROP TABLE runs; --`;
  using(path, (archive) => {
    archive.annotate(1, (current) => ({ ...current, name }));
    archive.delete(3);
  });
  expect(statSync(path).size).toBeLessThan(fullSize - 100_000);
  using(path, (archive) => {
    archive.save(stored('d'));
    expect(archive.list().map((each) => [each.id, each.name])).toEqual([
      [4, 'd'],
      [2, 'b'],
      [1, name],
    ]);
    for (const method of ['summary', 'load', 'annotate', 'delete', 'trash', 'restore']) {
      expect(() => archive[method](3, {})).toThrow(NotFoundError);
    }
  });
});

test('a save that fails at its last row leaves nothing', () => {
  const trigger = `CREATE TRIGGER fail BEFORE INSERT ON solutions WHEN new.position = 1
                   BEGIN SELECT raise(ABORT, 'mishap'); END`;
  const path = execute(withRuns('a'), trigger);
  const before = readFileSync(path);
  expect(() => using(path, (archive) => archive.save(stored('b')))).toThrow(/not saved.*mishap/);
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

test('an empty file reads as an empty archive, and stays empty', () => {
  const path = scratch();
  writeFileSync(path, '');
  expect(using(path, (archive) => archive.list())).toEqual([]);
  expect(statSync(path).size).toBe(0);
});

test('a trashed run is out of sight, comes back whole, and goes for good only when its time is up', () => {
  using(withRuns('a', 'b'), (archive) => {
    const before = archive.load(1);
    archive.trash(1);
    expect([archive.list().length, archive.listTrash()]).toEqual([1, [before.summary]]);
    expect(() => archive.load(1)).toThrow(NotFoundError);

    archive.emptyTrash(new Date(Date.now() - 60_000));
    archive.restore(1);
    expect(archive.load(1)).toEqual(before);

    archive.trash(1);
    archive.emptyTrash(new Date());
    expect(() => archive.restore(1)).toThrow(NotFoundError);
    expect(archive.list()).toHaveLength(1);
  });
});

test('solutions are added together or not at all', () => {
  using(withRuns('a'), (archive) => {
    const named = (filter: string) => ({
      row: packRow({ ...run.solutions[0], filter }),
      summary: { ...analysis.solutions[0], filter },
    });
    expect(() => archive.addSolutions(1, [named('case-2'), named('case-1')])).toThrow(
      /already has case-1/,
    );
    expect(archive.load(1).run.solutions).toHaveLength(2);
  });
});

test('a commit asks the drive to empty its cache, which on macOS fsync alone does not', () => {
  using(withRuns('a'), (archive) => {
    archive.list();
    const settings = ['fullfsync', 'checkpoint_fullfsync', 'synchronous'].map((name) =>
      archive.connection.database.pragma(name, { simple: true }),
    );
    expect(settings).toEqual([1, 1, 3]);
  });
});

import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ConflictError, NotFoundError } from '@shared/errors';
import { storedOf } from '../../../src/main/formats/run/runFile';
import { scratchPaths } from '../../support/app';
import { edit, execute, filled, query, run, stored, using } from '../../support/archives';
import { bareRun, importedSolution, opened } from '../../support/runs';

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

test('a run with no receiver, sky or truth reopens as it was saved', () => {
  const open = opened(bareRun());
  using(scratch(), (archive) => {
    expect(archive.load(archive.save(storedOf(open)).id)).toEqual(open);
  });
});

describe('the solutions of a run', () => {
  const [first, second] = run.solutions;
  const [a, b] = [importedSolution(run, 'a'), importedSolution(run, 'b', false)];
  const rowidsOf = (path: string) =>
    query(path, 'SELECT rowid FROM solutions ORDER BY position').map(({ rowid }) => rowid);

  test('can be added, renamed, removed, reordered and made the reference', () => {
    using(withRuns('a'), (archive) => {
      for (const changes of [
        { solutions: [first, second, a, b] },
        { solutions: [first, second, { ...a, name: 'c' }, b], referenceSolution: 'c' },
        { solutions: [second, b], referenceSolution: undefined },
        // The name stays, and the data changes.
        { solutions: [second, { ...a, name: 'b' }] },
        { solutions: [a, first, { ...b, name: second.name }] },
        { solutions: [second, first] },
      ]) {
        const summary = edit(archive, 1, changes);
        expect(archive.load(1)).toEqual({ summary, run: { ...run, ...changes } });
      }
    });
  });

  test('keep their rows when another is added or removed, or the reference is chosen', () => {
    const path = withRuns('a');
    const unchanged = `CREATE TRIGGER keep BEFORE DELETE ON solutions WHEN old.position > 0
                       BEGIN SELECT raise(ABORT, 'rewritten'); END`;
    using(execute(path, unchanged), (archive) => {
      edit(archive, 1, { solutions: [first, second, a] });
      edit(archive, 1, { referenceSolution: 'a' });
      edit(archive, 1, { solutions: archive.load(1).run.solutions.slice(1) });
    });
    expect(rowidsOf(path)).toEqual([2, 3]);
  });

  test('are changed together or not at all', () => {
    const trigger = `CREATE TRIGGER fail BEFORE INSERT ON solutions WHEN new.position = 3
                     BEGIN SELECT raise(ABORT, 'mishap'); END`;
    const path = execute(withRuns('a'), trigger);
    const before = readFileSync(path);
    const change = (archive) => edit(archive, 1, { solutions: [second, a, b] });
    expect(() => using(path, change)).toThrow(/not changed.*mishap/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test.each([
    ['a solution', { solutions: [first, second, a] }],
    ['the reference', { referenceSolution: first.name }],
  ])('are not changed if another process has changed %s meanwhile', (_, changes) => {
    const path = withRuns('a');
    using(path, (archive) => {
      const stale = archive.load(1);
      using(path, (other) => edit(other, 1, changes));
      expect(() => edit(archive, 1, { solutions: [first, b] }, stale)).toThrow(ConflictError);
      expect(archive.load(1).run).toEqual({ ...run, ...changes });
    });
  });

  test('are changed without losing a name that was given meanwhile', () => {
    using(withRuns('a'), (archive) => {
      const earlier = archive.load(1);
      archive.annotate(1, (current) => ({ ...current, name: 'Renamed' }));
      expect(edit(archive, 1, { solutions: [first] }, earlier).name).toBe('Renamed');
    });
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

import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import Database from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { pack } from '@shared/pack';
import { encodeRun } from '@shared/run/codecEncode';
import { pelorus, scratchPaths } from '../../support/app';
import { execute, filled, run, stored, using } from '../../support/archives';
import { fixture } from '../../support/fixtures';
import { FUZZ_SETTINGS, isClear } from '../../support/fuzz';

const scratch = scratchPaths();
const intactBytes = readFileSync(filled(scratch(), 'a', 'b', 'c'));
const PAGE_BYTES = 32_768;

function fileWith(content: string | Uint8Array): string {
  const path = scratch();
  writeFileSync(path, content);
  return path;
}

const older = readFileSync(fixture('archive-schema-1.sqlite'));

/** Gives a database as a program leaves it that is killed. */
function withUnfinishedLog(): string {
  const [path, copy] = [scratch(), scratch()];
  const database = new Database(path).exec('PRAGMA journal_mode = WAL; CREATE TABLE t (x)');
  for (const suffix of ['', '-wal']) copyFileSync(path + suffix, copy + suffix);
  database.close();
  return copy;
}

const zeroed = (from: number, length: number) =>
  Buffer.from(intactBytes).fill(0, from, from + length);

test.each([
  ['a text file', () => fileWith('Dear diary'), /not a Pelorus archive/],
  ['a file of one byte', () => fileWith('x'), /not a Pelorus archive/],
  ['another program’s database', () => execute(scratch(), 'CREATE TABLE t (x)'), /not a Pelorus/],
  ['one with an unfinished log', withUnfinishedLog, /not a Pelorus/],
  [
    'an older archive with a hole',
    () => fileWith(Buffer.from(older).fill(0, PAGE_BYTES, 2 * PAGE_BYTES)),
    /damaged/,
  ],
  [
    'a newer archive',
    () => execute(fileWith(intactBytes), 'PRAGMA user_version = 99'),
    /99.*upgrade/,
  ],
  ['an archive cut off early', () => fileWith(intactBytes.subarray(0, 9000)), /damaged/],
  ['an archive cut off late', () => fileWith(intactBytes.subarray(0, -PAGE_BYTES)), /damaged/],
  ['an archive cut off in its last page', () => fileWith(intactBytes.subarray(0, -100)), /damaged/],
  ['an archive with no list', () => fileWith(zeroed(2 * PAGE_BYTES, PAGE_BYTES)), /damaged/],
  [
    'an archive with a hole',
    () => fileWith(zeroed(intactBytes.length / 2, 3 * PAGE_BYTES)),
    /damaged/,
  ],
])('%s is refused, and not touched', (_, make, message) => {
  const path = make();
  const before = readFileSync(path);
  const save = () => using(path, (archive) => archive.save(stored('d')));
  expect(save).toThrow(InputError);
  expect(save).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.each([
  ["UPDATE runs SET analysis = '{}' WHERE id = 2", false],
  ["UPDATE runs SET tags = '[' WHERE id = 2", false],
  ["UPDATE runs SET bookmarks = '7' WHERE id = 2", false],
  ["UPDATE recordings SET packed = x'00' WHERE run_id = 2", true],
  ['DELETE FROM recordings WHERE run_id = 2', true],
  ['DELETE FROM solutions WHERE run_id = 2 AND position = 1', true],
])('after %s, that run says so, hides no other, and can be deleted', (sql, isListed) => {
  using(execute(fileWith(intactBytes), sql), (archive) => {
    expect(archive.list().map(({ id }) => id)).toEqual(isListed ? [3, 2, 1] : [3, 1]);
    expect(archive.damagedIds()).toEqual(isListed ? [] : [2]);
    expect(() => archive.load(2)).toThrow(/run 2 is damaged/);
    expect(archive.load(3).run).toEqual(run);
    archive.delete(2);
    expect([archive.list().length, archive.damagedIds()]).toEqual([2, []]);
  });
});

test('the command line warns of a run that it cannot list', () => {
  const path = execute(fileWith(intactBytes), "UPDATE runs SET analysis = '' WHERE id = 2");
  const { status, stdout, stderr } = pelorus(path, 'list', '--json');
  expect([status, JSON.parse(stdout).length]).toEqual([0, 2]);
  expect(stderr).toMatch(/run 2 is damaged/);
});

test('changed bytes never give other numbers', { timeout: 1000 * FUZZ_SETTINGS.numRuns }, () => {
  const whole = Buffer.from(pack(encodeRun(run)));
  const path = scratch();
  const position = fc.noBias(fc.nat(intactBytes.length - 1));
  const pageStart = position.map((at) => at - (at % PAGE_BYTES) + (at % 16));
  const flips = fc.array(
    fc.tuple(fc.oneof(position, pageStart), fc.integer({ min: 1, max: 255 })),
    {
      minLength: 1,
      maxLength: 4,
    },
  );
  const property = fc.property(flips, (list) => {
    const bytes = Buffer.from(intactBytes);
    for (const [at, bits] of list) bytes[at] ^= bits;
    writeFileSync(path, bytes);
    for (const id of [1, 2, 3]) {
      try {
        expect(whole.equals(pack(encodeRun(using(path, (archive) => archive.load(id).run))))).toBe(
          true,
        );
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toSatisfy(isClear);
      }
    }
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });
  fc.assert(property, FUZZ_SETTINGS);
});

test.each([
  ["UPDATE runs SET analysis = replace(analysis, 'durationS', 'eurationS')", [2]],
  ["UPDATE solutions SET packed = x'00'", [2, 1]],
])('a migration does not vouch for an older run after %s', (sql, listed) => {
  using(filled(execute(fileWith(older), sql), 'New'), (archive) => {
    expect(archive.list().map(({ id }) => id)).toEqual(listed);
    expect(() => archive.load(1)).toThrow(/run 1 is damaged/);
  });
});

test('a migration that fails leaves the archive as it was, and no backup', () => {
  const path = execute(fileWith(older), 'CREATE TABLE experiments (x)');
  const before = readFileSync(path);
  expect(() => using(path, (archive) => archive.list())).toThrow(/could not be opened/);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(
    readdirSync(dirname(path)).filter((name) => name.startsWith(`${basename(path)}.`)),
  ).toEqual([]);
});

test('in a large archive, a delete does not follow a damaged run’s pages into another', () => {
  const path = execute(fileWith(intactBytes), 'CREATE TABLE padding AS SELECT zeroblob(65000000)');
  const database = new Database(path);
  const sql =
    "SELECT pageno FROM dbstat WHERE name = 'recordings' AND pagetype = 'overflow' ORDER BY pageno";
  const pages = database.prepare(sql).pluck().all();
  database.close();
  const bytes = readFileSync(path);
  bytes.writeUInt32BE(pages.at(-1), (pages[0] - 1) * PAGE_BYTES);
  writeFileSync(path, bytes);
  using(path, (archive) => {
    expect(() => archive.delete(1)).toThrow(/damaged/);
    expect(archive.load(3).run).toEqual(run);
  });
});

test('a run whose date of deletion is damaged stays in the trash', () => {
  using(
    execute(fileWith(intactBytes), "UPDATE runs SET trashed_at = '' WHERE id = 2"),
    (archive) => {
      archive.emptyTrash(new Date());
      expect(archive.restore(2).name).toBe('b');
    },
  );
});

test('an open archive notices a newer schema, and a backup that takes its place', () => {
  const path = filled(scratch(), 'only');
  using(path, (archive) => {
    archive.trash(1);
    execute(path, 'PRAGMA user_version = 99');
    expect(() => archive.restore(1)).toThrow(/version 99/);
    // Windows does not let an open file be replaced.
    if (process.platform === 'win32') return;
    renameSync(fileWith(intactBytes), path);
    archive.trash(1);
    expect(archive.list()).toHaveLength(2);
  });
});

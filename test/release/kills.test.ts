import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack } from '@shared/pack';
import { encodeRun } from '@shared/run/codecEncode';
import { bundle } from '../../scripts/bundle.js';
import { packRun } from '../../src/main/archive/packedRun';
import { scratchPaths } from '../support/app';
import { filled, run, stored, using } from '../support/archives';

const KILLS = 200;
const scratch = scratchPaths();
const saver = await bundle(fileURLToPath(new URL('../support/saver.ts', import.meta.url)));
const packedFile = scratch('run');
writeFileSync(packedFile, pack(packRun(stored('Saved'))));

function startSaver(archive: string, ...count: string[]) {
  const child = spawn(process.execPath, [saver, archive, packedFile, ...count]);
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const reportedIds = once(child, 'close').then(() => {
    expect(stderr).toBe('');
    return stdout.split('\n').slice(1, -1).map(Number);
  });
  return { child, reportedIds };
}

function rowsOf(path: string) {
  const database = new Database(path);
  const [runs, recordings, solutions] = ['runs', 'recordings', 'solutions'].map((table) =>
    database.prepare(`SELECT count(*) FROM ${table}`).pluck().get(),
  );
  const integrity = database.pragma('integrity_check', { simple: true });
  database.close();
  return { runs, recordings, solutions, integrity };
}

test(`killed ${KILLS} times as it saves, it has every run that it reported, and no half of one`, async () => {
  const whole = Buffer.from(pack(encodeRun(run)));
  let path: string;
  let kept: number[];
  let midSave = 0;
  const delaysMs = await fc.sample(fc.noBias(fc.nat(40)), { seed: 8, numRuns: KILLS });
  for (const [kill, delayMs] of delaysMs.entries()) {
    // Some kills meet an archive that is still being made.
    if (kill % 10 === 0) [path, kept] = [scratch(), []];
    const { child, reportedIds } = startSaver(path);
    await once(child.stdout, 'data');
    await sleep(delayMs);
    child.kill('SIGKILL');
    const reported = await reportedIds;
    if (existsSync(`${path}-journal`)) midSave++;

    const ids = using(path, (archive) => {
      const listed = archive.list().map(({ id }) => id);
      const spoilt = listed.filter((id) => !whole.equals(pack(encodeRun(archive.load(id).run))));
      expect([spoilt, archive.damagedIds()]).toEqual([[], []]);
      return listed;
    });
    expect(ids).toEqual(expect.arrayContaining([...kept, ...reported]));
    expect(ids.length).toBeLessThanOrEqual(kept.length + reported.length + 1);
    if (ids.length > 0) {
      const { length } = ids;
      expect(rowsOf(path)).toEqual({
        runs: length,
        recordings: length,
        solutions: 2 * length,
        integrity: 'ok',
      });
    }
    kept = ids.slice(0, 2);
    using(path, (archive) => ids.slice(2).forEach((id) => archive.delete(id)));
  }
  expect(midSave).toBeGreaterThan(KILLS / 10);
}, 240_000);

test.each([
  ['one that does not exist yet', () => scratch(), 0],
  ['one that does', () => filled(scratch(), 'First'), 1],
])('four processes save into %s at once, while a fifth reads', async (_, make, before) => {
  const path = make();
  const savers = Array.from({ length: 4 }, () => startSaver(path, '10').reportedIds);
  await expect
    .poll(() => using(path, (archive) => archive.list().map(({ id }) => archive.load(id))).length, {
      timeout: 50_000,
    })
    .toBe(40 + before);
  expect(new Set((await Promise.all(savers)).flat()).size).toBe(40);
});

import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import Database from 'better-sqlite3';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pack } from '@shared/pack';
import { encodeRun } from '@shared/run/codecEncode';
import type { Run } from '@shared/run/run';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { computeAllan } from '../../../src/main/analysis/experiments/allan';
import { packRow } from '../../../src/main/archive/checksum';
import { repairArchive } from '../../../src/main/archive/repair/repairArchive';
import { insertRecording, selectRecording } from '../../../src/main/archive/runRows';
import { pelorus, pelorusJson, scratchPaths } from '../../support/app';
import { edit, execute, query, stored, using } from '../../support/archives';
import { fixture } from '../../support/fixtures';
import { FUZZ_SETTINGS } from '../../support/fuzz';
import { importedSolution } from '../../support/runs';
import { study } from '../../support/scenarios';
import { serverOn } from '../../support/servers';

const scratch = scratchPaths();
const PAGE_BYTES = 32_768;
const FILTERS = ['case-1', 'case-21'];
const IDS = [1, 3, 4, 5];

/** It has runs of several lengths, of which 2 was deleted and 4 is in the trash, and one experiment. */
const intactFile = scratch();
const { originals, experiment } = using(intactFile, (archive) => {
  for (const [seed, untilS] of [300, 20, 600, 5, 200].entries()) {
    const scenario = { ...study(`untilS=${untilS}`), seed };
    archive.save({
      ...stored(`Flight é ${seed}`),
      ...computeRun({ scenario, filters: FILTERS }, () => {}),
    });
  }
  const scenario = study('untilS=100');
  const seeds = { first: scenario.seed, last: scenario.seed };
  const summary = {
    kind: 'allan',
    name: 'Clocks',
    createdAt: new Date().toISOString(),
    seeds,
    trials: 1,
    filters: [],
  };
  archive.experiments.save({ summary, contents: packRow({ scenario, ...computeAllan(scenario) }) });
  const originals = new Map(IDS.map((id) => [id, archive.load(id)]));
  archive.delete(2);
  archive.trash(4);
  return { originals, experiment: archive.experiments.load(1) };
});
const intactBytes = readFileSync(intactFile);

/** Asks SQLite for the pages that hold any byte of a run's recording or solutions. */
function pagesOfRuns(): Map<number, number[]> {
  const pages = new Map(IDS.map((id) => [id, []]));
  for (const table of ['recordings', 'solutions']) {
    const owners = query(intactFile, `SELECT run_id FROM ${table} ORDER BY rowid`);
    const stats = query(intactFile, `SELECT * FROM dbstat WHERE name = '${table}' ORDER BY path`);
    for (const leaf of stats.filter(({ pagetype }) => pagetype === 'leaf')) {
      for (const [cell, { run_id: id }] of owners.splice(0, leaf.ncell).entries()) {
        const prefix = `${leaf.path}${cell.toString(16).padStart(3, '0')}+`;
        const chain = stats.filter(({ path }) => path.startsWith(prefix));
        pages.get(id).push(leaf.pageno, ...chain.map(({ pageno }) => pageno));
      }
    }
  }
  return pages;
}
const runPages = pagesOfRuns();
const [{ rootpage: RUNS_PAGE }] = query(
  intactFile,
  "SELECT rootpage FROM sqlite_schema WHERE name = 'runs'",
);

function fileWith(bytes: Uint8Array): string {
  const path = scratch();
  writeFileSync(path, bytes);
  return path;
}

const filled = (value: number | Uint8Array, start: number, length: number) =>
  Buffer.from(intactBytes).fill(value, start, start + length);
const withoutRunsPage = () => filled(0, (RUNS_PAGE - 1) * PAGE_BYTES, PAGE_BYTES);
const bytesOf = (run: Run) => Buffer.from(pack(encodeRun(run)));

/** Repairs `bytes`, which differ from the intact file at most in the pages that `isHit` names. */
async function expectRepaired(bytes: Buffer, isHit: (page: number) => boolean): Promise<void> {
  const [from, to] = [fileWith(bytes), scratch()];
  const report = await repairArchive(from, to);
  expect(readFileSync(from).equals(bytes)).toBe(true);
  expect(query(to, 'PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  expect(IDS).toEqual(expect.arrayContaining(report.runs));

  using(to, (archive) => {
    if (!isHit(RUNS_PAGE) && report.runs.includes(4)) expect(archive.listTrash()).toHaveLength(1);
    for (const { id } of archive.listTrash()) archive.restore(id);
    for (const [id, original] of originals) {
      const isTold = report.losses.some((loss) => loss.id === id || loss.id === null);
      if (!report.runs.includes(id)) {
        expect([runPages.get(id).some(isHit), isTold]).toEqual([true, true]);
        continue;
      }
      const { run, summary } = archive.load(id);
      if (!runPages.get(id).some(isHit)) {
        expect(bytesOf(run).equals(bytesOf(original.run))).toBe(true);
        expect(summary.solutions).toEqual(original.summary.solutions);
        if (!isHit(RUNS_PAGE)) expect(summary).toEqual(original.summary);
      }
      if (run.solutions.length < FILTERS.length) expect(isTold).toBe(true);
      // Whatever is copied has the numbers that it had.
      const solutions = run.solutions.map(({ name }) =>
        original.run.solutions.find((former) => former.name === name),
      );
      expect(bytesOf(run).equals(bytesOf({ ...original.run, solutions }))).toBe(true);
    }
    if (report.experiments.length === 0) expect(report.losses).not.toEqual([]);
    else expect(archive.experiments.load(1).clocks).toEqual(experiment.clocks);
  });
  for (const path of [from, to]) rmSync(path);
}

const pageCount = intactBytes.length / PAGE_BYTES;
const pageOf = (position: number) => Math.floor(position / PAGE_BYTES) + 1;

test('with any one page zeroed, every run that had no byte in it comes back', async () => {
  for (let page = 1; page <= pageCount; page++) {
    await expectRepaired(filled(0, (page - 1) * PAGE_BYTES, PAGE_BYTES), (each) => each === page);
  }
});

test(
  'with a cut anywhere, or noise in any page, every run that it missed comes back',
  { timeout: 1000 * FUZZ_SETTINGS.numRuns },
  async () => {
    const position = fc.noBias(fc.integer({ min: 16, max: intactBytes.length - 1 }));
    const cut = position.map((at) => [intactBytes.subarray(0, at), (page) => page >= pageOf(at)]);
    const page = fc.oneof(fc.constantFrom(1, 2, RUNS_PAGE), position.map(pageOf));
    const noise = fc.noBias(fc.uint8Array({ minLength: 61, maxLength: 61 }));
    const garbled = fc
      .tuple(page, noise, fc.constantFrom(1, 16, 100, 4096, PAGE_BYTES))
      .map(([hit, bytes, length]) => [
        filled(bytes, (hit - 1) * PAGE_BYTES, length),
        (each) => each === hit,
      ]);
    const property = fc.asyncProperty(fc.oneof(cut, garbled, garbled), ([bytes, isHit]) =>
      expectRepaired(bytes, isHit),
    );
    await fc.assert(property, { ...FUZZ_SETTINGS, endOnFailure: true });
  },
);

test('a page that has lost only its start still gives every name and note', async () => {
  const to = scratch();
  const report = await repairArchive(fileWith(filled(0, (RUNS_PAGE - 1) * PAGE_BYTES, 4096)), to);
  expect(report.losses.filter(({ id }) => id !== null)).toEqual([]);
  expect(using(to, (archive) => archive.load(5))).toEqual(originals.get(5));
});

test('an intact archive is copied row for row, with the ids that it has used up', async () => {
  const from = fileWith(intactBytes);
  using(from, (archive) => archive.delete(5));
  const to = scratch();
  expect(await repairArchive(from, to)).toMatchObject({
    runs: [1, 3, 4],
    experiments: [1],
    losses: [],
  });
  for (const table of ['runs', 'recordings', 'solutions', 'experiments', 'sqlite_sequence']) {
    const sql = `SELECT * FROM ${table} ORDER BY 1`;
    expect(query(to, sql)).toEqual(query(from, sql));
  }
});

test.each([
  ['of schema 1', () => fixture('archive-schema-1.sqlite')],
  ['of release 1.0.0', () => fixture('archive.sqlite')],
  ['of schema 4', () => fixture('archive.sqlite', 3)],
  [
    'with pages of another size',
    () => execute(fileWith(intactBytes), 'PRAGMA page_size = 4096; VACUUM'),
  ],
])('an archive %s loses nothing', async (_, make) => {
  const from = fileWith(readFileSync(make()));
  const ids = query(from, 'SELECT id FROM runs').map(({ id }) => id);
  expect(await repairArchive(from, scratch())).toMatchObject({ runs: ids, losses: [] });
});

describe('an old run that was given an imported solution as its reference', () => {
  function mixedArchive() {
    const path = fileWith(readFileSync(fixture('archive.sqlite')));
    const before = using(path, (archive) => {
      const { run } = archive.load(1);
      const solutions = [...run.solutions, importedSolution(run)];
      edit(archive, 1, { solutions, referenceSolution: 'imported' });
      return archive.load(1);
    });
    return { path, before };
  }

  test('is copied whole, with each row in its own format', async () => {
    const [{ path, before }, to] = [mixedArchive(), scratch()];
    expect((await repairArchive(path, to)).losses).toEqual([]);
    expect(using(to, (archive) => archive.load(1))).toEqual(before);
    const sql = 'SELECT packed FROM solutions WHERE run_id = 1 ORDER BY position';
    expect(query(to, sql)).toEqual(query(path, sql));
  });

  test('is measured from its truth again if that solution is lost', async () => {
    const [{ path, before }, to] = [mixedArchive(), scratch()];
    const last = before.run.solutions.length - 1;
    execute(path, `UPDATE solutions SET packed_crc = 1 WHERE run_id = 1 AND position = ${last}`);
    const { losses } = await repairArchive(path, to);
    expect(losses).toMatchObject([{ message: expect.stringMatching(/imported.*its reference/) }]);
    const original = using(fileWith(readFileSync(fixture('archive.sqlite'))), (old) => old.load(1));
    const repaired = using(to, (archive) => archive.load(1));
    expect(repaired.run).toEqual(original.run);
    expect(repaired.summary.solutions).toEqual(original.summary.solutions);
  });
});

test('a transaction that was cut short is undone in the copy, and not in the original', async () => {
  const [live, from, to] = [fileWith(intactBytes), scratch(), scratch()];
  const database = new Database(live);
  database.exec(
    "PRAGMA cache_size = 1; BEGIN; UPDATE runs SET name = 'Unfinished'; DELETE FROM solutions",
  );
  for (const suffix of ['', '-journal']) copyFileSync(live + suffix, from + suffix);
  database.close();
  const before = readFileSync(from);
  expect(before.equals(intactBytes)).toBe(false);

  expect(await repairArchive(from, to)).toMatchObject({ runs: IDS, losses: [] });
  expect(using(to, (archive) => archive.load(1))).toEqual(originals.get(1));
  expect([readFileSync(from).equals(before), existsSync(`${from}-journal`)]).toEqual([true, true]);
  expect(readdirSync(dirname(to)).filter((name) => name.startsWith(`${basename(to)}.`))).toEqual(
    [],
  );
});

test('a recording that is stored in pieces opens, is copied and is deleted as one', async () => {
  const [from, to] = [fileWith(intactBytes), scratch()];
  using(from, ({ connection }) =>
    connection.write('', () => {
      const recording = selectRecording(connection, 3);
      connection.execute('DELETE FROM recordings WHERE run_id = 3');
      insertRecording(connection, 3, recording, Math.ceil(recording.packed.length / 3));
    }),
  );
  expect(query(from, 'SELECT run_id FROM recording_pieces')).toHaveLength(2);
  await repairArchive(from, to);
  for (const path of [from, to]) {
    expect(using(path, (archive) => archive.load(3))).toEqual(originals.get(3));
  }
  using(from, (archive) => archive.delete(3));
  expect(query(from, 'SELECT run_id FROM recording_pieces')).toEqual([]);
});

test('each loss is told by name', async () => {
  const from = execute(
    fileWith(intactBytes),
    `UPDATE recordings SET packed = x'00' WHERE run_id = 1;
     UPDATE solutions SET packed_crc = 1 WHERE run_id = 3 AND position = 0;
     UPDATE runs SET tags = '[', analysis = '' WHERE id = 4;
     DELETE FROM solutions WHERE run_id = 5;
     UPDATE experiments SET summary = ''`,
  );
  const { losses } = await repairArchive(from, scratch());
  expect(losses.map(({ message }) => message)).toEqual([
    'Run 1 (Flight é 0) is lost: its recording is damaged or missing.',
    'Run 3 (Flight é 2) was copied in part: it has lost case-1, which can be added again.',
    'Run 4 (Flight é 3) was copied in part: its tags could not be read.',
    'Run 5 (Flight é 4) was copied in part: it has lost case-21, which can be added again; no solution was intact, so case-1 was run anew on its recording.',
    'Experiment 1 was copied in part: its name and date could not be read.',
  ]);
});

test('the command is named by the refusal, repairs, and overwrites nothing', () => {
  const [from, to] = [fileWith(filled(0, 0, 100)), scratch()];
  expect(pelorus(from, 'list')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is damaged.*pelorus repair/),
  });
  expect(pelorusJson(from, 'repair', '-o', to)).toMatchObject({
    from,
    to,
    runs: IDS,
    experiments: [1],
  });
  const before = readFileSync(to);
  expect(pelorus(from, 'repair', '-o', to)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/never overwrites/),
  });
  expect(readFileSync(to).equals(before)).toBe(true);
});

test('a file that was cut to nothing is not said to have lost nothing', async () => {
  const { runs, losses } = await repairArchive(fileWith(Buffer.alloc(0)), scratch());
  expect(runs).toEqual([]);
  expect(losses).toMatchObject([{ message: expect.stringMatching(/more may be lost/) }]);
});

test('a new archive that cannot be made is named as the cause, and not the old one', async () => {
  const from = fileWith(intactBytes);
  const to = `${from}/new.sqlite`;
  await expect(repairArchive(from, to)).rejects.toThrow(`the folder of ${to} is read-only or out`);
});

test.each([
  ['a text', () => fileWith(Buffer.from('Dear diary')), /not a Pelorus archive/],
  [
    'a newer archive',
    () => execute(fileWith(intactBytes), 'PRAGMA user_version = 5'),
    /upgrade Pelorus/,
  ],
  ['nothing', () => scratch(), /No such archive/],
])('the repair of %s is refused, and makes no file', async (_, make, message) => {
  const to = scratch();
  await expect(repairArchive(make(), to)).rejects.toThrow(message);
  expect(existsSync(to)).toBe(false);
});

test('the app starts on a damaged archive, says so, and goes on with its repair', async () => {
  const path = fileWith(withoutRunsPage());
  const { server, ask, send, ending } = await serverOn(path);
  await send('PATCH', '/preferences', { theme: 'light' });
  expect((await ask('GET', '/health')).damage).toMatch(/is damaged/);
  expect((await ask('GET', '/runs')).error).toMatch(/pelorus repair/);

  const { repair } = await ending(await ask('POST', '/repair'));
  expect(repair).toMatchObject({ runs: IDS, to: path.replace('.sqlite', '-repaired.sqlite') });
  expect([server.service.archiveFile, repair.advice.includes(repair.to)]).toEqual([
    repair.to,
    true,
  ]);
  expect(await ask('GET', '/health')).toMatchObject({ damage: null, launchFailure: null });
  await send('PATCH', '/runs/3', { name: 'Mended' });
  expect(using(repair.to, (archive) => archive.summary(3).name)).toBe('Mended');
  expect(JSON.parse(readFileSync(`${repair.to}.preferences.json`, 'utf8')).theme).toBe('light');
  expect(readFileSync(path).equals(withoutRunsPage())).toBe(true);
});

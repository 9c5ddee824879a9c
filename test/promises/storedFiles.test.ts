import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { EXPORT_FORMAT_NAMES } from '@shared/exportFormats';
import { readScenario } from '@shared/scenario/scenarioFile';
import { computeRun, computeSolutions } from '../../src/main/analysis/computeRun';
import { exportRun } from '../../src/main/formats/exportRun';
import { readRunFile } from '../../src/main/formats/runFile';
import { scratchPaths } from '../support/app';
import { using } from '../support/archives';
import { fixture } from '../support/fixtures';

const scratch = scratchPaths();

/** Version 1's layout as docs/formats.md gives it, apart from the product's reader. */
function unpacked(bytes: Buffer) {
  const end = 4 + bytes.readUInt32LE(0);
  const types = { f64: Float64Array, u32: Uint32Array, i16: Int16Array, u8: Uint8Array };
  const { buffer } = Uint8Array.from(bytes.subarray(8 * Math.ceil(end / 8)));
  return JSON.parse(String(bytes.subarray(4, end)), (_, value) =>
    value?.$column ? new types[value.$column](buffer, value.offset, value.length) : value,
  );
}

function copyOf(name: string): string {
  const path = scratch(name);
  copyFileSync(fixture(name), path);
  return path;
}

function rowsOf(path: string, table: string) {
  const database = new Database(path, { readonly: true });
  const rows = database.prepare(`SELECT * FROM ${table}`).all();
  database.close();
  return rows;
}

function expectUsable(open) {
  for (const format of EXPORT_FORMAT_NAMES.filter((name) => name !== 'rinex')) {
    expect(exportRun(open, format).content.length).toBeGreaterThan(200);
  }
  const [{ summary }] = computeSolutions({ run: open.run, filters: ['case-3'] }, () => {});
  expect(summary.measures.rssPositionErrorM).toBeLessThan(1000);
}

test.each([
  ['archive-schema-1.sqlite', 1],
  ['archive.sqlite', 2],
])('every run of %s opens whole', (name, count) => {
  const [runs, recordings, solutions] = ['runs', 'recordings', 'solutions'].map((table) =>
    rowsOf(fixture(name), table),
  );
  using(copyOf(name), (archive) => {
    expect(archive.list()).toHaveLength(count);
    for (const { id, name, notes, tags, analysis } of runs) {
      const partsOf = (rows) =>
        rows.filter((row) => row.run_id === id).map(({ packed }) => unpacked(packed));
      expect(archive.load(id)).toMatchObject({
        summary: { name, notes, tags: JSON.parse(tags), ...JSON.parse(analysis) },
        run: { ...partsOf(recordings)[0], solutions: partsOf(solutions) },
      });
      expectUsable(archive.load(id));
    }
  });
});

test('so does every experiment', () => {
  const rows = rowsOf(fixture('archive.sqlite'), 'experiments');
  expect(rows).toHaveLength(2);
  using(copyOf('archive.sqlite'), ({ experiments }) => {
    for (const { id, summary, packed } of rows) {
      expect(experiments.load(id)).toMatchObject({ ...JSON.parse(summary), ...unpacked(packed) });
    }
  });
});

test('a migration first makes one backup, which is the archive as it was', () => {
  const path = copyOf('archive-schema-1.sqlite');
  for (let launch = 0; launch < 2; launch++) using(path, (archive) => archive.list());
  const others = readdirSync(dirname(path)).filter((name) => name.startsWith(`${basename(path)}.`));
  expect(others).toEqual([expect.stringMatching(/\.schema-1-[\w-]+\.backup$/)]);
  const backup = join(dirname(path), others[0]);
  for (const table of [
    'runs',
    'recordings',
    'solutions',
    'pragma_user_version',
    'pragma_application_id',
  ]) {
    expect(rowsOf(backup, table)).toEqual(rowsOf(fixture('archive-schema-1.sqlite'), table));
  }
});

test.each(['simulated.pelorus', 'solved.pelorus'])('%s opens whole', (name) => {
  const file = readFileSync(fixture(name));
  const stored = readRunFile(file, name);
  expect(stored).toMatchObject(unpacked(gunzipSync(file.subarray('PELORUS RUN 1\n'.length))));
  using(scratch(), (archive) => expectUsable(archive.load(archive.save(stored).id)));
});

test('the scenario opens whole, and flies', () => {
  const file = readFileSync(fixture('scenario.json'));
  const scenario = readScenario(file, 'scenario.json');
  expect(scenario).toMatchObject(JSON.parse(String(file)));
  expect(computeRun({ scenario, filters: ['imm'] }, () => {}).analysis.epochs).toBe(17);
});

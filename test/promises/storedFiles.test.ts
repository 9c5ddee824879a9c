import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { EXPORT_FORMAT_NAMES } from '@shared/exportFormats';
import { roverOf } from '@shared/run/run';
import { readScenario } from '@shared/scenario/scenarioFile';
import { computeRun, computeSolutions } from '../../src/main/analysis/computeRun';
import { summarizeRun } from '../../src/main/analysis/summarize';
import { exportRun } from '../../src/main/formats/exportRun';
import { readRunFile, writeRunFile } from '../../src/main/formats/run/runFile';
import { toFormat1 } from '../../src/main/formats/run/toFormat1';
import { scratchPaths } from '../support/app';
import { edit, execute, query, stored, using } from '../support/archives';
import { fixture } from '../support/fixtures';
import { importedSolution } from '../support/runs';

const scratch = scratchPaths();

/** Reads packed data as docs/stored-data.md describes it, without the product's reader. */
function unpacked(bytes: Buffer) {
  const end = 4 + bytes.readUInt32LE(0);
  const types = { f64: Float64Array, u32: Uint32Array, i16: Int16Array, u8: Uint8Array };
  const { buffer } = Uint8Array.from(bytes.subarray(8 * Math.ceil(end / 8)));
  return JSON.parse(String(bytes.subarray(4, end)), (_, value) =>
    value?.$column ? new types[value.$column](buffer, value.offset, value.length) : value,
  );
}

function copyOf(name: string, version = 1): string {
  const path = scratch(name);
  copyFileSync(fixture(name, version), path);
  return path;
}

const rowsOf = (path: string, table: string) => query(path, `SELECT * FROM ${table}`);
const backupsOf = (path: string) =>
  readdirSync(dirname(path)).filter((name) => name.startsWith(`${basename(path)}.`));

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
    for (const { id, name, notes, tags, bookmarks, created_at, analysis } of runs) {
      const partsOf = (rows) =>
        rows.filter((row) => row.run_id === id).map(({ packed }) => unpacked(packed));
      const open = archive.load(id);
      const { summary, run } = toFormat1(open);
      const [recording] = partsOf(recordings);
      expect(open.summary).toMatchObject(JSON.parse(analysis));
      expect(summary).toEqual({
        ...{ id, name, notes, tags: JSON.parse(tags), bookmarks: JSON.parse(bookmarks) },
        ...{ createdAt: created_at, ...JSON.parse(analysis) },
      });
      // A scenario of schema 1 gains the defaults of the fields that came after it.
      expect(run.scenario ?? {}).toMatchObject(recording.scenario ?? {});
      expect({ ...run, scenario: recording.scenario }).toEqual({
        ...recording,
        solutions: partsOf(solutions),
      });
      expectUsable(open);
    }
  });
});

test('every experiment of archive.sqlite opens whole', () => {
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
  const others = backupsOf(path);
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

describe('an archive of release 1.0.0', () => {
  const versionOf = (path: string) => rowsOf(path, 'pragma_user_version')[0].user_version;

  test('gives the new measures for one run, and null for them in a list', () => {
    using(copyOf('archive.sqlite'), (archive) => {
      for (const { id, solutions } of archive.list()) {
        expect(solutions[0].measures.cep95M).toBeNull();
        const shown = archive.summary(id);
        expect(shown.solutions[0].measures.cep95M).toBeGreaterThan(0);
        expect(shown.solutions).toEqual(summarizeRun(archive.load(id).run).solutions);
        expect(archive.annotate(id, (current) => current)).toEqual(shown);
      }
    });
  });

  test('still shows the summary of a run whose columns are damaged', () => {
    const path = execute(copyOf('archive.sqlite'), "UPDATE recordings SET packed = x'00'");
    using(path, (archive) => expect(archive.summary(1)).toEqual(archive.list().at(-1)));
  });

  test('stays readable to that release while its runs are only opened and annotated', () => {
    const path = copyOf('archive.sqlite');
    using(path, (archive) => {
      archive.load(1);
      archive.annotate(1, (current) => ({ ...current, name: 'Renamed' }));
    });
    expect([versionOf(path), backupsOf(path)]).toEqual([3, []]);
    expect(rowsOf(path, 'runs')[0].analysis).toBe(
      rowsOf(fixture('archive.sqlite'), 'runs')[0].analysis,
    );
  });

  test.each([
    ['a run is saved', (archive) => archive.save(stored('New'))],
    [
      'a solution is added',
      (archive) => {
        const { run } = archive.load(1);
        const solutions = [...run.solutions, importedSolution(run)];
        edit(archive, 1, { solutions });
        expect(archive.load(1).run).toEqual({ ...run, solutions });
      },
    ],
  ])('is backed up and upgraded when %s, and its old rows stay as they are', (_, change) => {
    const path = copyOf('archive.sqlite');
    using(path, change);
    expect(versionOf(path)).toBe(4);
    expect(backupsOf(path).map((name) => versionOf(join(dirname(path), name)))).toEqual([3]);
    for (const table of ['recordings', 'solutions']) {
      const old = rowsOf(fixture('archive.sqlite'), table);
      expect(rowsOf(path, table).slice(0, old.length)).toEqual(old);
    }
  });
});

test.each(['simulated.pelorus', 'solved.pelorus'])(
  '%s opens whole, and exports as it was',
  (name) => {
    const contentOf = (file) => unpacked(gunzipSync(file.subarray('PELORUS RUN 1\n'.length)));
    const file = readFileSync(fixture(name));
    using(scratch(), (archive) => {
      const open = archive.load(archive.save(readRunFile(file, name)).id);
      expect(contentOf(writeRunFile(open))).toEqual(contentOf(file));
      expectUsable(open);
    });
  },
);

describe('version 3', () => {
  const file = readFileSync(fixture('solved.pelorus', 3));

  test('has an archive and a run file that open as the same run', () => {
    const { run, analysis } = readRunFile(file, 'f');
    expect(run.solutions.map(({ name, timeS }) => [name, timeS.length])).toEqual([
      ['least-squares', 6],
      ['imm', 6],
      ['imported', 10],
    ]);
    expect(run.referenceSolution).toBe('imported');
    expect(roverOf(run).observations.cn0DbHz.every((each) => each > 20)).toBe(true);
    // The imported solution is 3 m above the path, which is that of a filter.
    expect(analysis.solutions[0].measures.verticalRmsM).toBeCloseTo(3, 1);
    using(copyOf('archive.sqlite', 3), (archive) => {
      expect(archive.load(1)).toMatchObject({ summary: analysis, run });
      expectUsable(archive.load(1));
    });
  });

  test('loses no key or number when it is read and written again', () => {
    const blocksOf = (bytes) => {
      const blocks = [];
      for (let at = 'PELORUS RUN 3\n'.length; at < bytes.length; at += 4 + bytes.readUInt32LE(at)) {
        blocks.push(gunzipSync(bytes.subarray(at + 4, at + 4 + bytes.readUInt32LE(at))));
      }
      return [JSON.parse(String(blocks[0])), ...blocks.slice(1)];
    };
    const again = using(copyOf('archive.sqlite', 3), (archive) => writeRunFile(archive.load(1)));
    expect(blocksOf(again)).toEqual(blocksOf(file));
  });
});

test('the scenario opens whole, and flies', () => {
  const file = readFileSync(fixture('scenario.json'));
  const scenario = readScenario(file, 'scenario.json');
  expect(scenario).toMatchObject(JSON.parse(String(file)));
  expect(computeRun({ scenario, filters: ['imm'] }, () => {}).analysis.epochs).toBe(17);
});

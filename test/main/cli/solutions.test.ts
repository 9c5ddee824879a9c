/** `add --solution`, and the flags of `edit` that change a run's solutions. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runCommandLine } from '../../../src/main/cli/program';
import { writeRunFile } from '../../../src/main/formats/run/runFile';
import { INSTALLATION, readCsv, scratchPaths } from '../../support/app';
import { fixture } from '../../support/fixtures';
import { hasRealData, realFile } from '../../support/optionalData';
import { bareRun, opened, shortRun } from '../../support/runs';

const scratch = scratchPaths();

/** Runs a command in this process, which is quicker than starting another. */
async function command(archive: string, ...args: string[]) {
  const spies = [vi.spyOn(console, 'log'), vi.spyOn(console, 'error')];
  for (const spy of spies) spy.mockClear().mockReturnValue();
  const status = await runCommandLine([...args, '--archive', archive], INSTALLATION);
  const [stdout, stderr] = spies.map((spy) => spy.mock.calls.join('\n'));
  return { status, stdout, stderr };
}

async function json(archive: string, ...args: string[]) {
  const { status, stdout, stderr } = await command(archive, ...args, '--json');
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

function saved(name: string, content: string | Uint8Array): string {
  const folder = scratch('folder');
  mkdirSync(folder);
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function archiveOf(run): Promise<string> {
  const archive = scratch();
  await json(archive, 'import', saved('run.pelorus', writeRunFile(opened(run))));
  return archive;
}

const run = shortRun();
const namesOf = ({ solutions }) => solutions.map(({ filter }) => filter);

/** Writes the true path at every fourth epoch, raised by `upM`, with times that name no zone. */
function raisedTrack(name: string, upM: number, shiftH = 0): string {
  const { latRad, lonRad, heightM } = run.path.track;
  const rows = [...run.timeS].map((timeS, k) => [
    new Date(Date.parse(run.startUtc) + 1000 * timeS + 3.6e6 * shiftH).toISOString().slice(0, -1),
    (latRad[k] * 180) / Math.PI,
    (lonRad[k] * 180) / Math.PI,
    heightM[k] + upM,
  ]);
  const kept = rows.filter((_, k) => k % 4 === 0);
  return saved(name, ['time,lat,lon,ellipsoid height (m)', ...kept].join('\n'));
}

test('a track is added under its file’s name, at its own rate, and can be exported', async () => {
  const archive = await archiveOf(run);
  const file = raisedTrack('my log.csv', 3);
  const { solutions } = await json(archive, 'add', '1', '--solution', file);
  expect(solutions[1]).toMatchObject({
    filter: 'my log',
    imported: { file: 'my log.csv', epochs: 13 },
    comparedEpochs: 13,
    measures: {
      verticalRmsM: expect.closeTo(3, 4),
      cep95M: expect.closeTo(0, 4),
      insideEllipse: null,
    },
  });

  const output = scratch('out.csv');
  await json(archive, 'export', '1', '--format', 'csv', '--filter', 'my log', '-o', output);
  expect(readCsv(readFileSync(output, 'utf8')).map((row) => +row.t_s)).toEqual(
    Array.from({ length: 13 }, (_, i) => 5 * i),
  );

  const { stdout, stderr } = await command(
    archive,
    'add',
    '1',
    '--solution',
    file,
    '--filter',
    'imm',
  );
  expect(stdout).toMatch(/ case-3 +my log +imm +my log 2\n/);
  expect(stdout).toMatch(/Vertical RMS error, m +\S+ +3.00 +\S+ +3.00\n/);
  expect(stdout).toMatch(/Errors are from the simulated truth.*Epochs compared +49 +13 +49 +13/s);
  expect(stderr.match(/warning: my log.csv: .*--time-zone/g)).toHaveLength(1);
});

test('the track flags say how to read it', async () => {
  const archive = await archiveOf(run);
  const args = ['add', '1', '--solution', raisedTrack('local.csv', 3, 2), '--name', '=1+1'];
  expect((await command(archive, ...args)).stderr).toMatch(/14:00.*12:00.*--time-zone/);
  expect((await json(archive, ...args, '--time-zone', '+02:00')).solutions[1]).toMatchObject({
    filter: '=1+1',
    comparedEpochs: 13,
  });
});

test('solutions are renamed, removed and made the reference, and all of it is stored', async () => {
  const archive = await archiveOf(run);
  const before = await json(archive, 'show', '1');
  const edit = (...flags: string[]) => json(archive, 'edit', '1', ...flags);
  const files = [3, 7, 12].flatMap((upM) => ['--solution', raisedTrack('a.csv', upM)]);
  expect(namesOf(await json(archive, 'add', '1', ...files))).toEqual(['case-3', 'a', 'a 2', 'a 3']);

  await edit('--remove-solution', 'a', '--solution', 'a 2', '--rename', 'a', '--name', 'Mine');
  const compared = await edit('--reference', 'a');
  expect(compared).toMatchObject({ name: 'Mine', reference: 'a' });
  expect(compared.solutions[2].measures.verticalRmsM).toBeCloseTo(12 - 7, 4);
  expect(await json(archive, 'show', '1')).toEqual(compared);
  expect((await command(archive, 'show', '1')).stdout).toMatch(
    /Errors are from the solution “a”.*It is the reference/s,
  );

  expect((await edit('--solution', 'a', '--rename', 'b')).reference).toBe('b');
  const restored = await edit('--remove-solution', 'b', '--remove-solution', 'a 3');
  expect(restored).toEqual({ ...before, name: 'Mine' });
});

test('a run that release 1.0.0 stored takes a solution, and keeps its numbers', async () => {
  const archive = scratch();
  copyFileSync(fixture('archive.sqlite'), archive);
  for (const { id, solutions } of await json(archive, 'list')) {
    const file = scratch('copy.pos');
    await json(archive, 'export', `${id}`, '--format', 'pos', '-o', file);
    const added = await json(archive, 'add', `${id}`, '--solution', file);
    const errorsM = added.solutions.map(({ measures }) => measures.rssPositionErrorM);
    const storedM = solutions.map(({ measures }) => measures.rssPositionErrorM);
    expect(errorsM).toEqual([...storedM, expect.closeTo(storedM[0], 2)]);
  }
});

test('events and explain say what a run lacks', async () => {
  const archive = await archiveOf(bareRun());
  const { stdout, stderr } = await command(archive, 'events', '1');
  expect(stdout).toContain('bare has a gap of 10 s');
  expect(stderr).toMatch(/no satellite positions.*\n.*no observations.*\n.*no truth/);
  expect((await command(archive, 'explain', '1')).stderr).toMatch(/no geometry to explain/);
  expect((await command(archive, 'add', '1', '--filter', 'imm')).stderr).toMatch(/no observations/);
});

describe('what is refused leaves the archive as it was', async () => {
  const archive = await archiveOf(run);
  const words = { FILE: raisedTrack('imm.csv', 3), LATE: raisedTrack('late.csv', 3, 24) };
  await json(archive, 'add', '1', '--solution', words.FILE);

  test.each([
    ['add 1', /needs --filter F or --solution FILE/],
    ['add 1 --filter imm', /imported solution named imm; rename that/],
    ['add 1 --filter case-1 --name a', /--name names an imported solution/],
    ['add 1 --filter case-1 --datum ground', /--datum is for a track file/],
    ['add 1 --solution nowhere.pos', /no such file/],
    ['add 1 --solution FILE --name imm', /already has a solution named "imm"/],
    ['add 1 --solution FILE --name truth', /cannot be named "truth"/],
    ['add 1 --solution FILE --name=', /name must be one line of 1 to 200/],
    [`add 1 --solution FILE --name ${'x'.repeat(201)}`, /name must be one line of 1 to 200/],
    ['add 1 --solution FILE --name adr --filter adr', /cannot both be named adr/],
    ['add 1 --solution FILE --solution LATE', /late.csv .*2024-03-02.*2024-03-01/],
    ['edit 1 --rename a', /both --solution NAME and --rename TEXT/],
    ['edit 1 --solution imm --rename a --rename b', /--rename only once/],
    ['edit 1 --remove-solution imm --reference nothing --name a', /no solution "nothing"/],
    ['edit 1 --remove-solution imm --name=', /name must be one line/],
  ])('pelorus %s', async (line, message) => {
    const before = readFileSync(archive);
    const args = line.split(' ').map((word) => words[word] ?? word);
    expect(await command(archive, ...args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(readFileSync(archive).equals(before)).toBe(true);
  });
});

// The figures were worked out from RTKLIB's files without Pelorus, and are rounded to centimetres.
describe.skipIf(!hasRealData)('RTKLIB’s single-point solution gets its known errors', () => {
  const ESBC = 'ESBC00DNK_R_20201770000';
  const KMS3 = 'KMS300DNK_R_20221591000';
  const AT_ESBC = '3582104.922,532590.181,5232755.363';

  test.each([
    [
      'static-rinex2-0759',
      '07590920.05o 07590920.05n',
      '35.160866522,139.613842697,68.389',
      [120, 120, 1.02, 1.8],
    ],
    [
      'static-rinex211-arl1',
      'arlm200a.15o arlm200a.15n',
      '-740289.918,-5457071.734,3207245.542',
      [118, 118, 1.48, 3.03],
    ],
    [
      'static-rinex3-esbc',
      `${ESBC}_01D_30S_MO.crx.gz ${ESBC}_01D_MN.rnx.gz`,
      AT_ESBC,
      [2880, 2880, 1.09, 1.78],
    ],
    [
      'static-rinex3-esbc',
      `${ESBC}_01H_30S_MO.rnx ${ESBC}_01D_MN.rnx.gz`,
      AT_ESBC,
      [120, 120, 2.09, 2.31],
    ],
    [
      'static-rinex4-kms3',
      `${KMS3}_01H_30S_MO.crx ${KMS3}_01H_MN.rnx.gz`,
      '3516213.438,781859.860,5246037.966',
      [19, 19, 1.35, 2.02],
    ],
    ['moving-car-open-sky', 'SEPT265G.21O SEPT2650.21P', 'reference.pos', [360, 360, 1.98, 2.17]],
    [
      'moving-car-urban',
      'COM3_190428_124409.obs hksc1180.19n',
      'reference.csv',
      [811, 189, 25.92, 40.65],
    ],
    [
      'odd-phone',
      'GEOP092I.24o.gz HERT00GBR_R_20240920000_01D_GN.rnx.gz',
      '4199885.712,164693.909,4781345.123',
      [595, 595, 5.35, 9.84],
    ],
  ])('%s: %s', async (folder, names, truth, [epochs, compared, horizontalM, rmsM]) => {
    const archive = scratch();
    const pathOf = (name: string) => saved(name, realFile(`gnss/${folder}/${name}`));
    const truthFlag = `--truth=${truth.includes(',') ? truth : pathOf(truth)}`;
    const files = names.split(' ').map(pathOf);
    await json(archive, 'solve', ...files, truthFlag, '--filter', 'least-squares');
    const { solutions } = await json(archive, 'add', '1', '--solution', pathOf('rtklib-spp.pos'));
    expect(solutions[1]).toMatchObject({
      filter: 'rtklib-spp',
      imported: { epochs },
      comparedEpochs: compared,
      measures: {
        horizontalRmsM: expect.closeTo(horizontalM, 2),
        rssPositionErrorM: expect.closeTo(rmsM, 2),
      },
    });
  });
});

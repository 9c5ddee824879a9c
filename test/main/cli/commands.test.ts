import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { serve } from '../../../scripts/serve.js';
import { pelorus, pelorusJson, readCsv, scratchPaths } from '../../support/app';
import { DEG, expectWithin, rms } from '../../support/maths';
import { distance, ecef } from '../../support/textbookGeodesy';

const scratch = scratchPaths();
const archive = scratch();
const first = pelorusJson(archive, 'run', '--filter', 'case-1', '--filter', 'case-21');

test('run flies the study’s flight with cases 1 and 21, and show and list repeat it', () => {
  expect(first).toMatchObject({
    id: 1,
    name: 'New York to Chicago',
    seed: 1,
    epochs: 5349,
    durationS: 6685,
  });
  expect(first.poorGeometry[1]).toEqual({ startS: 1686.25, endS: 3392.5, worstS: 2558.75 });
  expect(first.solutions).toMatchObject([
    { filter: 'case-1', divergedAtS: null },
    { filter: 'case-21' },
  ]);
  expect(first.solutions[1].phases.map(({ endS }) => endS)).toEqual([
    598.75, 1013.75, 1295, 2760, 5100, 6685,
  ]);
  expect(Object.keys(first.solutions[1].measures)).toHaveLength(15);

  expect(pelorusJson(archive, 'show', '1')).toEqual(first);
  expect(pelorusJson(archive, 'list')).toEqual([first]);
  expect(pelorus(archive, 'list').stdout).toMatch(/1 .* New York to Chicago +case-1 case-21/);
  expect(pelorus(archive, 'show', '1').stdout).toContain(
    first.solutions[1].measures.rssPositionErrorM.toFixed(2),
  );
});

test('--until gives the first phase of the full run, and --archive wins over the environment', () => {
  const other = scratch();
  const filter = 'adr:qa=0.225,beta=0.05';
  const run = pelorusJson(
    archive,
    'run',
    '--until',
    '598.75',
    '--filter',
    filter,
    '--name',
    '=Ünïcode',
    '--archive',
    other,
  );
  expect(run).toMatchObject({ id: 1, epochs: 480, name: '=Ünïcode' });
  expect(run.solutions).toMatchObject([
    { filter, measures: first.solutions[0].phases[0].measures },
  ]);
  expect(pelorusJson(other, 'delete', '1')).toEqual({ deleted: 1 });
  expect(pelorusJson(other, 'list')).toEqual([]);
});

test('a printed scenario runs as a file, and editing it is the same as --seed and --set', () => {
  const [file, own] = [scratch('my flight.json'), scratch()];
  const scenario = JSON.parse(pelorus(own, 'scenarios', 'new-york-chicago').stdout);
  scenario.seed = 9;
  scenario.path.waypoints[4].heightM = 9000;
  writeFileSync(file, JSON.stringify(scenario));
  const { solutions } = pelorusJson(own, 'run', file, '--filter', 'case-21');
  expect(
    pelorusJson(
      own,
      'run',
      '--filter',
      'case-21',
      '--seed',
      '9',
      '--set',
      'path.waypoints[4].heightM=9000',
    ).solutions,
  ).toEqual(solutions);
  expect(solutions).not.toEqual(first.solutions);
});

test('--sky phase-3 has no poor geometry', () => {
  expect(pelorusJson(scratch(), 'run', '--filter', 'adr', '--sky', 'phase-3').poorGeometry).toEqual(
    [],
  );
});

test('the CSV has a row an epoch, from which the 3-D RMS error can be worked out again', () => {
  const { stdout, stderr } = pelorus(
    archive,
    'export',
    '1',
    '--format',
    'csv',
    '--filter',
    'case-21',
  );
  const rows = readCsv(stdout);
  expect([rows.length, rows[2048].t_s, rows[2048].satellites, stderr]).toEqual([
    5349,
    '2560',
    '3',
    '',
  ]);
  const position = (row, prefix: string) =>
    ecef(
      row[`${prefix}lat_deg`] * DEG,
      row[`${prefix}lon_deg`] * DEG,
      Number(row[`${prefix}height_m`]),
    );
  const { rssPositionErrorM, rssPositionSigmaM } = first.solutions[1].measures;
  expectWithin(
    rms(rows.map((row) => distance(position(row, ''), position(row, 'true_')))),
    rssPositionErrorM,
    1e-3,
  );
  const sigmas = rows.map((row) =>
    Math.hypot(+row.sigma_north_m, +row.sigma_east_m, +row.sigma_down_m),
  );
  expectWithin(rms(sigmas), rssPositionSigmaM, 1e-3);

  const file = scratch('out.csv');
  pelorus(archive, 'export', '1', '--format', 'csv', '--filter', 'case-21', '-o', file);
  expect(readFileSync(file, 'utf8')).toBe(stdout);
});

test('a DOP that does not exist is an empty cell', () => {
  const own = scratch();
  pelorus(own, 'run', '--until', '5', '--set', 'receiver.maskDeg=30');
  const { stdout, stderr } = pelorus(own, 'export', '1', '--format', 'csv');
  expect(readCsv(stdout)[0]).toMatchObject({ satellites: '1', gdop: '' });
  expect(stderr).toContain('exported case-21');
});

test('a scenario file needs only a route and the name of a sky', () => {
  const file = scratch('small.json');
  const waypoints = [0, 0.1].map((lonDeg) => ({ latDeg: 51, lonDeg, speedMps: 100, heightM: 900 }));
  writeFileSync(file, JSON.stringify({ path: { waypoints }, sky: 'phase-3' }));
  expect(pelorusJson(scratch(), 'run', file)).toMatchObject({
    name: 'Untitled flight',
    poorGeometry: [],
  });
});

test('a filter that is added later gives what it would have given at first', () => {
  const own = scratch();
  pelorus(own, 'run', '--filter', 'case-1');
  expect(pelorusJson(own, 'add', '1', '--filter', 'case-21').solutions).toEqual(first.solutions);
  const csv = (path: string) =>
    pelorus(path, 'export', '1', '--format', 'csv', '--filter', 'case-21').stdout;
  expect(csv(own)).toBe(csv(archive));
});

test('runs are tagged, searched and sorted', () => {
  const own = scratch();
  pelorus(own, 'run', '--until', '60', '--name', 'Zürich 10', '--sky', 'phase-3');
  pelorus(own, 'run', '--until', '60', '--name', 'Zürich 9');
  pelorus(own, 'edit', '1', '--tag', 'Night', '--tag', 'Night', '--notes', '100% _clear_');
  const ids = (...flags: string[]) => pelorusJson(own, 'list', ...flags).map(({ id }) => id);
  expect(pelorusJson(own, 'show', '1')).toMatchObject({ name: 'Zürich 10', tags: ['Night'] });
  expect([
    ids('--search', 'zurich'),
    ids('--search', 'night ZUR'),
    ids('--search', '%'),
    ids('--search', 'day'),
  ]).toEqual([[2, 1], [1], [1], []]);
  expect([ids('--sort', 'name'), ids('--sort', 'error')]).toEqual([
    [2, 1],
    [1, 2],
  ]);
});

test('events and explain find the worst geometry', () => {
  expect(pelorus(archive, 'events', '1').stdout).toMatch(
    /2558.75 s +Poor geometry, GDOP \d+ +1686.25 s to 3392.5 s/,
  );
  expect(pelorusJson(archive, 'explain', '1')).toMatchObject({
    timeS: 2558.75,
    isPoor: true,
    text: expect.stringContaining('north–south'),
  });
});

test('scenarios and filters list what is built in', () => {
  expect(pelorusJson(archive, 'scenarios')).toMatchObject(
    [
      'new-york-chicago poor-clock ca-code gusty north-south over-the-pole phase-3 rate-gyro',
      'worst-landing date-line faults',
    ]
      .join(' ')
      .split(' ')
      .map((name) => ({ name, description: expect.stringMatching(/\w+/) })),
  );
  expect(pelorus(archive, 'scenarios', '--fields').stdout).toMatch(
    /receiver.maskDeg +10 +° +0 to 90/,
  );
  expect(pelorusJson(archive, 'filters').presets.map(({ name }) => name)).toEqual(
    Array.from({ length: 21 }, (_, i) => `case-${i + 1}`),
  );
  expect(pelorus(archive, 'filters').stdout).toMatch(/sMax +1000/);
});

test('serve prints its URL first, refuses a port in use, and ends cleanly', async () => {
  const server = await serve(archive);
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  expect((await fetch(server.url)).status).toBe(200);
  expect(pelorus(archive, 'serve', '--no-open', '--port', new URL(server.url).port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--port'),
  });
  expect([await server.stop(), server.stderr()]).toEqual([0, '']);
});

describe('bad input gets a short message and exit 2, and leaves the archive as it was', () => {
  test.each([
    ['fly', /command must be one of serve, run, /],
    ['run paris', /scenario must be a file or one of new-york-chicago/],
    ['run package.json', /package.json has no field/],
    ['run --filter case-22', /filter must be one of case-1/],
    ['run --seed 1.5', /--seed must be a whole number from 0 to 4294967295; got 1.5/],
    ['run --seed', /--seed <N>. argument missing/],
    ['run --sed 1', /unknown option '--sed'\n.*--seed <N>/],
    ['run --until soon', /--until must be a number/],
    ['run --sky mars', /sky must be a file or one of phase-2, phase-3, gps-24/],
    ['run --name=', /name must be one line/],
    ['run --set maskDeg', /--set must be PATH=VALUE/],
    ['run --set radio.maskDeg=5', /no field "radio"; its fields are .*receiver/],
    ['run --set receiver.maskDeg=95', /receiver.maskDeg must be a number from 0 to 90/],
    ['run --set path.waypoints.50.latDeg=1', /path.waypoints has no field "50"; it has 11 items/],
    ['run --set constructor.prototype.x=1', /no field "constructor"/],
    ['run --set path.waypoints.4.speedMps=1', /path.waypoints.4 is not reached/],
    ['show', /missing required argument 'RUN'/],
    ['show first', /run must be an id/],
    ['delete 7', /run 7 is not in the archive/],
    ['delete 1 2', /too many arguments/],
    ['export 1', /format must be one of csv, geojson/],
    ['export 1 --format run --filter case-1', /takes no filter/],
    ['import package.json', /package.json is not a run file/],
    ['import nowhere.pelorus', /no such file/],
    ['add 1 --filter case-21', /already has case-21/],
    ['edit 1', /--name, --tag or --notes/],
    ['explain 1 --at 7000', /--at must be from 0 to 6685/],
    ['events 1 --gdop 0', /--gdop must be a number from 1/],
    ['list --sort size', /newest, oldest, name, error/],
    ['--archive package.json', /not a Pelorus archive/],
    ['export 1 --format csv --filter case-2', /case-1 or case-21/],
    ['export 1 --format csv --filter case-1 -o ARCHIVE', /it is the archive/],
    ['scenarios paris', /scenario must be one of/],
    ['serve --port 70000', /--port must be a whole number/],
    ['list --archive package.json', /not a Pelorus archive/],
  ])('pelorus %s', (line, message) => {
    const before = readFileSync(archive);
    const { status, stdout, stderr } = pelorus(
      archive,
      ...line.split(' ').map((word) => word.replace('ARCHIVE', archive)),
    );
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(stderr.trim().split('\n').length).toBeLessThanOrEqual(2);
    expect(readFileSync(archive).equals(before)).toBe(true);
  });

  test('nor does it make one', () => {
    const absent = scratch();
    expect(pelorus(absent, 'run', '--filter', 'none').status).toBe(2);
    expect(existsSync(absent)).toBe(false);
  });
});

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { timeSpanOf } from '@shared/fileReport';
import { channelOf } from '@shared/run/channels';
import { estimationErrors, referenceTrackFor } from '@shared/run/estimationErrors';
import { FIX_STATUS_NAMES, hasCovariance, type Solution } from '@shared/run/solution';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { editRun } from '../../../src/main/analysis/editRun';
import { exportRun } from '../../../src/main/formats/exportRun';
import { geoidHeightM } from '../../../src/main/formats/geoid';
import { readRunFile } from '../../../src/main/formats/run/runFile';
import { readSolution } from '../../../src/main/formats/tracks/readSolution';
import { scratchPaths } from '../../support/app';
import { hasRealData, realFile } from '../../support/optionalData';
import { importedSolution, opened, shortRun } from '../../support/runs';
import { study } from '../../support/scenarios';
import { rinex, yuma } from '../../support/skyFiles';
import {
  bRecord,
  climb,
  csv,
  geoJson,
  gga,
  gpx,
  gxTrack,
  igc,
  iso,
  kml,
  nmea,
  placemark,
  read as inspect,
  rmc,
  RUN_OF_CLIMB,
  sentence,
  START_MS,
  table,
} from '../../support/trackFiles';
import { workbook } from '../../support/workbooks';

const fixes = climb(4);
const ERA_MS = 1024 * 7 * 86_400_000;

const read = (content: string | Uint8Array, options = {}, run = RUN_OF_CLIMB) =>
  readSolution({ bytes: Buffer.from(content), fileName: 'in/log.dat', options }, run, 'theirs');
const timesOf = async (content, options = {}, run = RUN_OF_CLIMB) => [
  ...(await read(content, options, run)).timeS,
];
const statusesOf = ({ status }: Solution) => Array.from(status, (each) => FIX_STATUS_NAMES[each]);
const notesOf = ({ source }: Solution) => source.notes.join(' ');
const valuesOf = (solution: Solution, id) => [...channelOf(solution, id).values];
const near = (values: number[], digits = 6) => values.map((each) => expect.closeTo(each, digits));
/** The order is north-north, north-east, north-down, east-east, east-down and down-down. */
const covarianceAt = (columns, row: number) => Object.values(columns).map((each) => each[row]);
const velocityAt = ({ track }: Solution, row: number) =>
  ['North', 'East', 'Down'].map((axis) => track[`velocity${axis}Mps`][row]);
const largestGap = (a: Float64Array, b: Float64Array) =>
  a.reduce((max, each, row) => Math.max(max, Math.abs(each - b[row])), 0);

const DEGREES = 'latitude(deg) longitude(deg) height(m)';
const pos = (headings: string, ...rows: string[]) => [`%  ${headings} Q`, ...rows, ''].join('\n');
const withColumns = (headings: string, cells: (row: number) => string) =>
  table(
    `time,lat,lon,alt (m),${headings}`,
    fixes,
    ({ ms, lat, lon, alt }, row) => `${iso(ms)},${lat},${lon},${alt},${cells(row)}`,
  );

describe('any timed track', () => {
  const rows = fixes.map(({ ms, lat, lon, alt }) => [iso(ms), lat, lon, alt]);
  test.each([
    ['GPX', gpx(fixes)],
    ['KML', kml(placemark('A', gxTrack(fixes)))],
    ['IGC', igc(fixes)],
    ['CSV', gzipSync(csv(fixes))],
    ['XLSX', workbook({ Log: [['time', 'lat', 'lon', 'alt (m)'], ...rows] })],
  ])(
    'is read from %s with its heights on the ellipsoid, and nothing added',
    async (format, file) => {
      const solution = await read(file);
      expect(solution).toMatchObject({
        name: 'theirs',
        source: { kind: 'import', file: 'log.dat', format },
        channels: [],
      });
      expect([...solution.timeS]).toEqual([0, 10, 20, 30]);
      expect([...solution.track.latRad]).toEqual(
        near(
          fixes.map(({ lat }) => (lat * Math.PI) / 180),
          10,
        ),
      );
      expect([...solution.track.heightM]).toEqual(
        near(fixes.map(({ lat, lon, alt }) => alt + geoidHeightM(lat, lon))),
      );
      expect(notesOf(solution)).toMatch(/above sea level.* --datum ellipsoid/);
      expect([hasCovariance(solution), solution.attitude]).toEqual([false, undefined]);
      expect(velocityAt(solution, 1)).toEqual([NaN, NaN, NaN]);
    },
  );

  test('keeps the heights of GeoJSON, and adds the geoid separation of NMEA', async () => {
    expect((await read(geoJson(fixes))).track.heightM[0]).toBe(503);
    expect((await read(nmea(fixes))).track.heightM[0]).toBeCloseTo(503 + 47, 6);
  });

  test('keeps an outlier, a stale position and a gap', async () => {
    const list = climb(100, { stepS: 1 }).filter((_, i) => i < 20 || i > 60);
    list[5].lat += 1;
    list[9] = { ...list[8], ms: list[9].ms };
    const { timeS, track } = await read(csv(list));
    expect([...timeS]).toEqual(list.map(({ ms }) => (ms - START_MS) / 1000));
    expect([...track.latRad]).toEqual(
      near(
        list.map(({ lat }) => (lat * Math.PI) / 180),
        10,
      ),
    );
  });

  test('is sorted, and loses what is outside the run or repeated, but not a 2-D fix', async () => {
    const list = climb(16, { startMs: START_MS - 10_000 });
    const flawed = [...list.slice(3), ...list.slice(0, 4)];
    const solution = await read(csv(flawed).replace(`,${list[5].alt}\n`, ',\n'));
    expect([...solution.timeS]).toEqual([0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120]);
    expect(solution.track.heightM[4]).toBeNaN();
    expect(notesOf(solution)).toMatch(
      /At 1 epoch it has no usable height.* 3 epochs from before or after the run.* 1 epoch for repeating a time/,
    );
  });

  test('tells the window its span', () => {
    const span = { startMs: START_MS, endMs: START_MS + 30_000, isDated: true };
    expect(timeSpanOf(inspect(csv(fixes.toReversed())))).toEqual(span);
    expect(timeSpanOf(inspect(fixes.map(gga).join(''))).isDated).toBe(false);
    expect(timeSpanOf(inspect('lat,lon\n47,8\n47.2,8\n'))).toBeUndefined();
  });
});

describe('times', () => {
  const timed = (heading: string, ...cells: string[]) =>
    table(`${heading},lat,lon,alt (m)`, climb(cells.length), (fix, row) =>
      [cells[row], fix.lat, fix.lon, fix.alt].join(),
    );

  test.each([
    ['GPST', '2305 468019.000258'],
    ['GPST', '2024/03/15 10:00:19.000258'],
    ['UTC', '2024/03/15 10:00:01.000258'],
    ['JST', '2024/03/15 19:00:01.000258'],
  ])('in %s, as %s, keep their microseconds', async (system, time) => {
    expect(await timesOf(pos(`${system} ${DEGREES}`, `${time} 47 8 500 5`))).toEqual([1.000258]);
  });

  test.each([
    ['gps_week,gps_tow_s', '2305,468018.0004', '2305,468019.0004'],
    ['GPST', '2024-03-15 10:00:18.0004', '2024-03-15 10:00:19.0004'],
    ['time_utc', '2024-03-15 10:00:00.0004', '2024-03-15 10:00:01.0004'],
    ['tow', '468018.0004', '468019.0004'],
    ['t_s', '0.0004', '1.0004'],
    ['utc', '10:00:00.0004', '10:00:01.0004'],
  ])('under %s are put on the run', async (heading, ...cells) => {
    expect(await timesOf(timed(heading, ...cells))).toEqual([0.0004, 1.0004]);
  });

  test('that are only elapsed are the run’s own, unless a date is given', async () => {
    expect(notesOf(await read(timed('t_s', '0', '1')))).toMatch(/only elapsed times.* --date/);
    const ofDay = timed('t_s', '36001', '36002');
    await expect(read(ofDay)).rejects.toThrow(/36001.* to 36002.*, and the run from 0.* --date/);
    expect(await timesOf(ofDay, { date: '2024-03-15' })).toEqual([1, 2]);
  });

  test('of day are put on the run’s day, even if the log starts the evening before', async () => {
    const midnight = { ...RUN_OF_CLIMB, startGpsS: RUN_OF_CLIMB.startGpsS - 36_000 };
    const log = climb(4, { startMs: Date.UTC(2024, 2, 14, 23, 59, 50) }).map(gga);
    const solution = await read(log.join(''), {}, midnight);
    expect([...solution.timeS]).toEqual([0, 10, 20]);
    expect(notesOf(solution)).toMatch(/^The file has no date, so it was started on 2024-03-14/);
  });

  test('that missed a GPS week rollover are moved to the run', async () => {
    const early = nmea(climb(4, { startMs: START_MS - ERA_MS }));
    const solution = await read(early);
    expect([...solution.timeS]).toEqual([0, 10, 20, 30]);
    expect(notesOf(solution)).toMatch(/1024 weeks before the run/);
    await expect(read(early, { rollovers: 0 })).rejects.toThrow(/runs from 2004-07-30/);
  });

  test('go on through a leap second', async () => {
    // The last leap second of UTC began at second 17 of GPS week 1930.
    const run = { ...RUN_OF_CLIMB, startGpsS: 1930 * 604_800 + 16 };
    const timesS = [0, 0.5, 1, 1.5, 2, 2.5];
    const rows = timesS.map((timeS) => `1930 ${16 + timeS} 47 8 500 5`);
    expect(await timesOf(pos(`GPST ${DEGREES}`, ...rows), {}, run)).toEqual(timesS);
  });
});

describe('an RTKLIB solution', () => {
  const DETAILS = '2 9 3 4 5 2 -1 1.5 1.2 2.5 10 20 30 0.3 0.4 0.5 0 0 0';

  // At latitude and longitude 0, x is up, y is east and z is north.
  test.each([
    [DEGREES, '0 0.001 0', [9, 4, -2.25, 16, 1, 25], [10, 20, -30]],
    [
      `latitude(d'") longitude(d'")`,
      '0 00 00.0 0 00 03.6 0',
      [9, 4, -2.25, 16, 1, 25],
      [10, 20, -30],
    ],
    ['x-ecef(m) y-ecef(m) z-ecef(m)', '6378137 0.01 0', [25, -1, -2.25, 16, -4, 9], [30, 20, -10]],
    ['e-baseline(m) n-baseline(m)', '0.01 0 0', [16, 4, 1, 9, -2.25, 25], [20, 10, -30]],
  ])('under %s has its covariance and velocity on NED', async (headings, position, m2, mps) => {
    const rows = pos(`GPST ${headings}`, `2305 468020 ${position} ${DETAILS}`);
    const solution = await read(`% ref pos : 0.0 0.0 0.0\n${rows}`);
    expect(covarianceAt(solution.positionCovarianceM2, 0)).toEqual(near(m2));
    expect(velocityAt(solution, 0)).toEqual(near(mps));
    const [northM2ps2, , , eastM2ps2, , downM2ps2] = covarianceAt(
      solution.velocityCovarianceM2ps2,
      0,
    );
    expect(northM2ps2 + eastM2ps2 + downM2ps2).toBeCloseTo(0.5, 9);
    expect(solution.channels.map(({ id, values }) => [id, ...values])).toEqual([
      ['satellitesUsed', 9],
      ['correctionAgeS', 1.2],
      ['ambiguityRatio', 2.5],
    ]);
  });

  test('has a status for each Q, and takes zeros as not known', async () => {
    const rows = [0, 1, 2, 3, 4, 5, 6, 7, 9].map(
      (quality) => `2305 46802${quality} 47 8 500 ${quality} 5${' 0'.repeat(17)}`,
    );
    const solution = await read(pos(`GPST ${DEGREES}`, ...rows));
    expect(statusesOf(solution).join(' ')).toBe(
      'none fixed float dgnss dgnss single float coasting unknown',
    );
    expect([solution.track.latRad[0], ...velocityAt(solution, 1)]).toEqual([NaN, NaN, NaN, NaN]);
    expect([hasCovariance(solution), solution.channels.length]).toEqual([false, 1]);
  });

  test('that is two files joined has each baseline from its own base', async () => {
    const part = (heightM: number, second: number) =>
      `% ref pos : 47 8 ${heightM}\n${pos('GPST e-baseline(m)', `2305 ${second} 0 0 1 1`)}`;
    const { track } = await read(part(500, 468_020) + part(600, 468_021));
    expect([...track.heightM]).toEqual(near([501, 601]));
  });
});

describe('a receiver’s log', () => {
  const ggaAt = (time: string, quality: number, ...rest: (string | number)[]) =>
    sentence(
      'GPGGA',
      time,
      '4700.0',
      'N',
      '00800.0',
      'E',
      quality,
      ...rest,
      500,
      'M',
      47,
      'M',
      2,
      '',
    );

  test('in NMEA has GGA’s quality, satellites and HDOP, and no σ or velocity from them', async () => {
    const log = [0, 1, 2, 0, 4, 5, 6].map((quality, i) => ggaAt(`10000${i}`, quality, 3 + i, 1.5));
    const solution = await read(log.join('') + rmc(fixes[1]));
    expect(statusesOf(solution).join(' ')).toBe('none single dgnss none fixed float coasting');
    expect([...solution.timeS]).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect([...solution.track.heightM]).toEqual([
      NaN,
      ...near([547, 547]),
      NaN,
      ...near([547, 547, 547]),
    ]);
    expect(valuesOf(solution, 'satellitesUsed')).toEqual([3, 4, 5, 6, 7, 8, 9]);
    expect(valuesOf(solution, 'hdop').slice(0, 2)).toEqual([NaN, 1.5]);
    expect([hasCovariance(solution), ...velocityAt(solution, 1)]).toEqual([false, NaN, NaN, NaN]);
  });

  test('in NMEA has the covariance of the GST of each epoch', async () => {
    const solution = await read(
      [
        sentence('GPGST', '100000.00', 1, '', '', '', 2, 3, 4),
        gga(fixes[0]) + rmc(fixes[0]) + gga(fixes[1]),
        sentence('GPGST', '100010.00', 1, 3, 1, 45, '', '', 4),
        gga(fixes[2]) + gga(fixes[3]),
        sentence('GPGST', '100030.00', 1, 30, 10, 10, 1, 2, 4),
      ].join(''),
    );
    const { positionCovarianceM2 } = solution;
    expect(covarianceAt(positionCovarianceM2, 0)).toEqual([4, 0, 0, 9, 0, 16]);
    // The eigenvalues of [5 4; 4 5] are 3² and 1², and the larger one's axis points northeast.
    expect(covarianceAt(positionCovarianceM2, 1)).toEqual(near([5, 4, 0, 5, 0, 16]));
    expect(covarianceAt(positionCovarianceM2, 2)).toEqual(Array(6).fill(NaN));
    // This ellipse is long to the north, but its σ is larger to the east.
    expect(covarianceAt(positionCovarianceM2, 3)).toEqual([1, 0, 0, 4, 0, 16]);
  });

  test('in GPX has its fix, satellites and HDOP', async () => {
    const kinds = ['3d', 'none', 'dgps', ''];
    const solution = await read(
      gpx(fixes).replaceAll(
        '</time>',
        () => `</time><fix>${kinds.shift()}</fix><sat>7</sat><hdop>2</hdop>`,
      ),
    );
    expect(statusesOf(solution)).toEqual(['single', 'none', 'dgnss', 'unknown']);
    expect([valuesOf(solution, 'satellitesUsed')[1], valuesOf(solution, 'hdop')[0]]).toEqual([
      7, 2,
    ]);
    expect([solution.track.latRad[1], hasCovariance(solution)]).toEqual([NaN, false]);
  });

  test('in IGC has no fix where a record is marked V', async () => {
    const invalid = bRecord(fixes[0]).replace('EA', 'EV');
    const solution = await read(igc(fixes).replace(bRecord(fixes[0]), invalid));
    expect(statusesOf(solution)).toEqual(['none', 'single', 'single', 'single']);
    expect([...solution.timeS]).toEqual([0, 10, 20, 30]);
  });
});

describe('a table', () => {
  test.each([
    ['sigma_north_m,sigma_east_m,sigma_down_m', '1,2,3', [1, 0, 0, 4, 0, 9]],
    ['sdn(m),sde(m),sdu(m)', '1,2,3', [1, 0, 0, 4, 0, 9]],
    ['Lat SD (cm),Lon SD (cm),Height SD (cm)', '100,200,300', [1, 0, 0, 4, 0, 9]],
    ['hAcc,vAcc', '2,3', [2, 0, 0, 2, 0, 9]],
    ['Accuracy (m)', '2', [2, 0, NaN, 2, NaN, NaN]],
    ['hdop,eph', '1,100', Array(6).fill(NaN)],
    ['sigma_north_m,sigma_east_m,sigma_down_m', '0,-1,', Array(6).fill(NaN)],
  ])('with %s of %s has that covariance', async (headings, cells, expectedM2) => {
    const { positionCovarianceM2 } = await read(withColumns(headings, () => cells));
    expect(covarianceAt(positionCovarianceM2, 0)).toEqual(
      expectedM2.map((each) => (Number.isNaN(each) ? NaN : expect.closeTo(each, 9))),
    );
  });

  test.each([
    ['status', ['RTK Fixed', 'float', 'No fix', ''], 'fixed float none unknown', /^Its heights/],
    ['Q', [1, 2, 4, 5], 'fixed float dgnss single', /those of RTKLIB/],
    ['Fix quality', [1, 2, 4, 5], 'single dgnss fixed float', /those of NMEA/],
    ['status', [0, 1, 2, 3], 'unknown unknown unknown unknown', /"0" under "status" name no known/],
  ])('with %s of %s has those statuses', async (heading, cells, statuses, note) => {
    const solution = await read(withColumns(heading, (row) => String(cells[row])));
    expect(statusesOf(solution).join(' ')).toBe(statuses);
    expect(notesOf(solution)).toMatch(note);
  });

  test('has a velocity and an attitude only if they are whole, and in known units', async () => {
    const headings = 'vel_n_m_s,vel_e_m_s,vel_u_m_s,roll_deg,pitch_deg,yaw_deg,numSV';
    const solution = await read(withColumns(headings, () => '1,2,3,-90,45,-90,12'));
    expect(velocityAt(solution, 0)).toEqual([1, 2, -3]);
    expect(Object.values(solution.attitude).map(([first]) => first / Math.PI)).toEqual(
      near([-0.5, 0.25, 1.5]),
    );
    expect(valuesOf(solution, 'satellitesUsed')).toEqual([12, 12, 12, 12]);
    const vague = await read(withColumns('vn,ve,roll,pitch,yaw', () => '1,2,0.1,0.2,0.3'));
    expect([...velocityAt(vague, 0), vague.attitude]).toEqual([NaN, NaN, NaN, undefined]);
  });

  test('says which of its values are not numbers', async () => {
    const solution = await read(withColumns('hdop', (row) => ['1', 'n/a', '(2)', ''][row]));
    expect(valuesOf(solution, 'hdop')).toEqual([1, NaN, NaN, NaN]);
    expect(notesOf(solution)).toMatch(/such as "\(2\)" under "hdop" are not numbers/);
  });

  test('of u-blox has millimetres, and its own numbers for the kind of fix', async () => {
    const solution = await read(
      table('time,lat,lon,hMSL,hAcc,vAcc,fixType', fixes, ({ ms }, row) =>
        [iso(ms), 470_000_000 + row, 80_000_000, 500_000, 2000, 3000, row].join(),
      ),
    );
    expect(statusesOf(solution)).toEqual(['none', 'coasting', 'single', 'single']);
    expect(covarianceAt(solution.positionCovarianceM2, 3)).toEqual(near([2, 0, 0, 2, 0, 9]));
  });
});

describe('of several flights', () => {
  const other = climb(4, { lat: 48 });

  test('the one during the run is taken', async () => {
    const solution = await read(gpx(climb(9, { startMs: START_MS - 7_200_000 }), other));
    expect(solution.track.latRad[0]).toBeCloseTo((48 * Math.PI) / 180, 9);
    expect(notesOf(solution)).toMatch(/Of its 2 tracks/);
  });

  test('one must be chosen if two are during the run', async () => {
    await expect(read(gpx(fixes, other))).rejects.toThrow(/2 flights; choose one with --track/);
    const { track } = await read(gpx(fixes, other), { track: '2' });
    expect(track.latRad[0]).toBeCloseTo((48 * Math.PI) / 180, 9);
  });

  test('one that follows a stop keeps its own statuses', async () => {
    const list = [...climb(4, { startMs: START_MS - 7_200_000 }), ...fixes];
    const text = table('time,lat,lon,alt (m),status', list, ({ ms, lat, lon, alt }, row) =>
      [iso(ms), lat, lon, alt, row === 5 ? 'none' : row < 4 ? 'float' : 'fixed'].join(),
    );
    expect(statusesOf(await read(text, { track: '2' })).join(' ')).toBe('fixed none fixed fixed');
  });
});

describe('is refused, with the reason:', () => {
  const nextDay = climb(4, { startMs: START_MS + 86_400_000 });
  const span =
    '<TimeSpan><begin>2024-03-15T10:00:00Z</begin><end>2024-03-15T10:01:00Z</end></TimeSpan>';
  const line =
    '<LineString><coordinates>8,47,500 8,47.01,500 8,47.02,500</coordinates></LineString>';
  const inMinutes = csv(climb(12)).replace(/:\d\dZ/g, 'Z');

  test.each([
    [
      'a file of another day',
      gpx(nextDay),
      'log.dat has no fix during the run: it runs from 2024-03-16 10:00:00 UTC to 2024-03-16 10:00:30 UTC, and the run from 2024-03-15 10:00:00 UTC to 2024-03-15 10:02:00 UTC.',
    ],
    ['local times', csv(fixes).replace(/T10(.{6})Z/g, ' 11$1'), /taken as UTC.* --time-zone/],
    ['a route', 'lat,lon,alt\n47,8,500\n47.1,8,500\n', /has no times.* --column time=/],
    ['a line that has times only for its ends', kml(placemark('A', span + line)), /has no times/],
    ['times without seconds', inMinutes, /lost their seconds/],
    ['unknown columns', csv(fixes).replace('lat,lon', 'a,b'), /--column lat=HEADING/],
    ['RINEX', rinex(3), /is RINEX, and a solution must be/],
    ['an almanac', yuma(), /is a sky \(YUMA\), and a solution must be/],
    ['a scenario', '{ "sky": "phase-3" }', /holds no track/],
    ['an empty file', '\n', /is empty/],
  ])('%s', (_, content, message) => expect(read(content)).rejects.toThrow(message));

  test('a dated file over a run whose date is nominal', async () => {
    const undated = { ...RUN_OF_CLIMB, startUtc: undefined };
    await expect(read(gpx(nextDay), {}, undated)).rejects.toThrow(/no date of its own.* nominal/);
  });
});

describe.each([
  ['with a date', '2024-03-01T12:00:00Z'],
  ['with no date', undefined],
])('an export of a run %s', (_, startUtc) => {
  let open;
  beforeAll(() => {
    const faults = 'faults.outages.0={"startS":50,"durationS":20}';
    const scenario = { ...study('untilS=100', 'receiver.channels=all', faults), startUtc };
    open = opened(computeRun({ scenario, filters: ['case-3', 'least-squares'] }, () => {}).run);
  });
  const back = (format: string, filter: string) =>
    read(exportRun(open, format, filter).content, {}, open.run);
  const errorsOf = (solution: Solution) =>
    estimationErrors(open.run.earth, referenceTrackFor(open.run, solution), solution.track)
      .positionM;

  // Each bound is what the format's decimals allow. KML's altitudes are from a geoid height that is
  // rounded to 0.1 m. GeoJSON has times only if the run has a date.
  test.each([
    ['csv', 0.001],
    ['pos', 0.001],
    ['gpx', 0.02],
    ['kml', 0.06],
    ['nmea', 0.06],
    ...(startUtc ? [['geojson', 0.02]] : []),
  ])('comes back from %s with the same errors', async (format, toleranceM) => {
    const [original] = open.run.solutions;
    const solution = await back(format, original.name);
    expect([...solution.timeS]).toEqual(near([...original.timeS]));
    const [errorsM, originalsM] = [errorsOf(solution), errorsOf(original)];
    for (const axis of ['north', 'east', 'down']) {
      expect(largestGap(errorsM[axis], originalsM[axis])).toBeLessThan(toleranceM);
    }
    if (format === 'kml' || format === 'geojson') return;
    expect(statusesOf(solution)).toEqual(statusesOf(original));
    expect(statusesOf(solution)).toContain('coasting');
  });

  test('comes back from csv with its epochs that have no fix', async () => {
    const original = open.run.solutions[1];
    const solution = await back('csv', original.name);
    expect(statusesOf(solution)).toEqual(statusesOf(original));
    expect(statusesOf(solution)).toContain('none');
  });

  test('comes back from csv with its σ and its velocity', async () => {
    const [original] = open.run.solutions;
    const solution = await back('csv', original.name);
    expect(velocityAt(solution, 5)).toEqual(near(velocityAt(original, 5), 3));
    const sigmaM = ({ positionCovarianceM2 }) => Math.sqrt(positionCovarianceM2.eastEast[5]);
    expect(sigmaM(solution)).toBeCloseTo(sigmaM(original), 3);
  });
});

const scratch = scratchPaths();
const hasRtklib = spawnSync('rnx2rtkp', ['-?']).error === undefined;

test.skipIf(!hasRealData || !hasRtklib)('RTKLIB’s own layouts all give one solution', async () => {
  const inputs = ['07590920.05o', '30400920.05o', '07590920.05n'].map((name) => {
    const path = scratch(name);
    writeFileSync(path, realFile(`gnss/static-rinex2-0759/${name}`));
    return path;
  });
  const run = {
    startGpsS: 1316 * 604_800 + 518_400,
    startUtc: '2005-04-01T23:59:47Z',
    timeS: Float64Array.of(0, 3570),
  };
  const solved = (...flags: string[]) => {
    const path = scratch('out.pos');
    const base = ['-r', '-3978242.435', '3382841.172', '3649902.767'];
    spawnSync('rnx2rtkp', ['-p', '1', ...base, ...flags, '-o', path, ...inputs]);
    return read(readFileSync(path), {}, run);
  };

  const inDegrees = await solved();
  expect(inDegrees.timeS.length).toBeGreaterThan(110);
  for (const flags of [['-e'], ['-a'], ['-g', '-t'], ['-u', '-t', '-s', ',']]) {
    const { timeS, track, status, positionCovarianceM2 } = await solved(...flags);
    expect([timeS, status]).toEqual([inDegrees.timeS, inDegrees.status]);
    expect(largestGap(track.latRad, inDegrees.track.latRad)).toBeLessThan(1e-10);
    expect(largestGap(track.heightM, inDegrees.track.heightM)).toBeLessThan(0.001);
    for (const [name, column] of Object.entries(positionCovarianceM2)) {
      const expectedM2 = inDegrees.positionCovarianceM2[name];
      const shares = column.map(
        (each, row) => (each - expectedM2[row]) / positionCovarianceM2.downDown[row],
      );
      expect(Math.max(...shares.map(Math.abs))).toBeLessThan(0.002);
    }
  }
});

describe('a track without heights', () => {
  test.each([
    ['a log of RMC sentences', fixes.map(rmc).join(''), /no usable heights/],
    ['heights above the ground', csv(fixes).replace('alt', 'agl'), /above the ground.* --datum/],
  ])('is kept, and says so: %s', async (_, content, note) => {
    const solution = await read(content);
    expect([...solution.track.heightM]).toEqual([NaN, NaN, NaN, NaN]);
    expect(notesOf(solution)).toMatch(note);
  });

  test('is left out of formats that need a height, at the epochs that have none', () => {
    const run = shortRun();
    const solution = importedSolution(run);
    solution.track.heightM.fill(NaN, 10, 15);
    const open = opened({ ...run, solutions: [solution] });
    expect(open.summary.solutions[0]).toMatchObject({
      comparedEpochs: 101,
      measures: { verticalRmsM: expect.closeTo(3, 5) },
    });
    expect(exportRun(open, 'pos').content.match(/^\d/gm)).toHaveLength(96);
    expect(exportRun(open, 'kml').content.match(/<gx:coord>/g)).toHaveLength(96);
    expect(exportRun(open, 'gpx').content.match(/<trkpt/g)).toHaveLength(101);
  });

  test('has the horizontal errors that it would have with them, and no others', async () => {
    const run = shortRun();
    const flat = exportRun(opened(run), 'gpx').content.replace(/<ele>.*?<\/ele>/g, '');
    const solution = await read(flat, {}, run);
    const open = editRun(opened(run), [{ kind: 'add', solution }]);
    const [own, added] = open.summary.solutions.map(({ measures }) => measures);
    expect(added).toMatchObject({ verticalRmsM: null, rssPositionErrorM: null });
    expect(added.horizontalRmsM).toBeCloseTo(own.horizontalRmsM, 2);

    for (const format of ['csv', 'geojson', 'kml', 'gpx', 'czml', 'nmea', 'html']) {
      expect(exportRun(open, format, 'theirs').content, format).not.toMatch(/NaN|null/);
    }
    expect(() => exportRun(open, 'pos', 'theirs')).toThrow(/needs heights/);
    const stored = readRunFile(exportRun(open, 'run').content, 'file');
    expect(stored.run.solutions).toEqual(open.run.solutions);

    const [fromFlat] = editRun(open, [{ kind: 'reference', name: 'theirs' }]).summary.solutions;
    expect(fromFlat.measures).toMatchObject({ cep95M: expect.closeTo(0, 2), verticalRmsM: null });
  });
});

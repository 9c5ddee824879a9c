import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { isSkyReport } from '@shared/fileReport';
import { FixStatus } from '@shared/run/solution';
import { scenarioSchema } from '@shared/scenario/scenario';
import { solveObserved } from '../../../src/main/analysis/computeRun';
import { parseFilter } from '../../../src/main/filters/catalog';
import { exportRun } from '../../../src/main/formats/exportRun';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { readRunFile } from '../../../src/main/formats/run/runFile';
import { readSolution } from '../../../src/main/formats/tracks/readSolution';
import { satellitesOf } from '../../../src/main/gnss/skyTable';
import { planRun } from '../../../src/main/service/runPlan';
import { fixture } from '../../support/fixtures';
import { fuzz, isClear } from '../../support/fuzz';
import { receiverLog } from '../../support/receiverLog';
import { compact, epoch, header, textOf } from '../../support/rinexFiles';
import { study } from '../../support/scenarios';
import { OMM_FORMS, rinex, sem, TLE, TOA_UTC, yuma } from '../../support/skyFiles';
import {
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
  read,
  rmc,
  RUN_OF_CLIMB,
  sentence,
  table,
  timedPoints,
} from '../../support/trackFiles';

const fixes = climb(8);
const base = study();
const POS = textOf(
  '%  GPST latitude(deg) longitude(deg) height(m) Q',
  [0, 1, 2, 3].map((t) => `2047 57600${t}.000 39.997 10.00${2 * t} 3000.0 1`),
);
const SAMPLES = {
  GPX: gpx(fixes),
  KML: kml(placemark('A', gxTrack(fixes))),
  'KML of points': kml(...timedPoints(fixes)),
  KMZ: zipSync(
    { 'doc.kml': Buffer.from(kml(placemark('A', gxTrack(fixes)))) },
    { mtime: '2024-01-01' },
  ),
  gzip: gzipSync(csv(fixes)),
  IGC: igc(fixes),
  NMEA: nmea(fixes),
  GeoJSON: geoJson(fixes),
  CSV: csv(fixes),
  'CSV of a route': 'lat;lon;alt\n47,1;8,2;500\n47,15;8,25;\n47,1;8,3;700\n',
  YUMA: yuma().split('\n\n').slice(0, 3).join('\n\n'),
  SEM: sem().split('\n\n').slice(0, 4).join('\n\n'),
  'RINEX 2': rinex(2).split('\n').slice(0, 18).join('\n'),
  'RINEX 4': rinex(4).split('\n').slice(0, 20).join('\n'),
  TLE,
  'a scenario': readFileSync(fixture('scenario.json')),
  'Unix compress': Buffer.from(
    '1f9d906cc2d061c1e68d1b05346eb888c102870b190815c6a8d1f0618d880b2bcec0c8d0e18c8b',
    'hex',
  ),
  'RTKLIB solution': POS,
  'RINEX 2 observations': textOf(
    header(2),
    ...[0, 1].map((t) => epoch(2, t, { G05: [2e7, 1, 40] })),
  ),
  'Hatanaka 1': compact(2),
  'Hatanaka 3': compact(3),
  ...Object.fromEntries(Object.entries(OMM_FORMS).map(([form, text]) => [`OMM as ${form}`, text])),
};

/** What loads must be fit to use. */
function load(bytes: Uint8Array) {
  const report = read(bytes);
  if (report.kind === 'track' && report.preview) {
    expect(
      Object.values(report.preview.path).every((column) => column.every(Number.isFinite)),
    ).toBe(true);
  } else if (report.kind === 'track') {
    expect(report.obstacle).toSatisfy(isClear);
  } else if (isSkyReport(report) && report.sky) {
    const scenario = scenarioSchema.parse({ path: base.path, sky: report.sky, startUtc: TOA_UTC });
    expect(
      satellitesOf(scenario, 0).every(({ samples }) => samples.xMps.every(Number.isFinite)),
    ).toBe(true);
  }
  return report.preview ?? report.sky ?? report.epochs ?? report.scenario;
}

describe.each(Object.entries(SAMPLES))('%s', (_, sample) => fuzz(sample, load));

const POS_DETAILS = '1 9 0.3 0.2 0.5 0.1 -0.1 0.2 1.5 4.2 50 40 -3 0.1 0.1 0.2 0.01 0.01 -0.02';
const posOf = (headings: string, position: string) =>
  textOf(
    '% ref pos : 47.0 8.0 500.0',
    `%  GPST ${headings} Q`,
    [18, 28, 38].map((second) => `2305 4680${second}.000 ${position} ${POS_DETAILS}`),
  );
const SOLUTIONS = {
  'RTKLIB solution': posOf('latitude(deg) longitude(deg) height(m)', '47.1 8.1 600.0'),
  'RTKLIB solution in ECEF': posOf('x-ecef(m) y-ecef(m) z-ecef(m)', '4315700.1 606500.2 4642100.3'),
  'RTKLIB baselines': posOf('e-baseline(m) n-baseline(m) u-baseline(m)', '10.5 -20.5 3.5'),
  NMEA: [
    sentence('GNGGA', '095959', '', '', '', '', 0, '00', '', '', '', '', '', '', ''),
    ...fixes.slice(0, 3).flatMap((fix) => [gga(fix), rmc(fix)]),
    sentence('GNGST', '100020', 1, 2, 1, 30, 1.8, 1.3, 3),
  ].join(''),
  'NMEA with no date': fixes.map(gga).join(''),
  GPX: gpx(fixes).replaceAll('</time>', '</time><fix>3d</fix><sat>8</sat>'),
  IGC: igc(fixes),
  KMZ: SAMPLES.KMZ,
  CSV: table(
    'time,lat,lon,alt (m),sigma_north_m,sigma_east_m,status,roll_deg,pitch_deg,yaw_deg',
    fixes,
    ({ ms, lat, lon, alt }) => `${iso(ms)},${lat},${lon},${alt},1.5,2.5,float,1,2,3`,
  ),
  'CSV of elapsed times': 't_s,lat,lon,alt (m)\n0,47,8,500\n1.5,,,\n3,47.001,8,510\n',
};

describe.each(Object.entries(SOLUTIONS))('%s as a solution', (_, sample) =>
  fuzz(sample, async (bytes) => {
    const file = { bytes, fileName: 'log.dat', options: {} };
    const solution = await readSolution(file, RUN_OF_CLIMB, 'theirs');
    const { timeS, track, status, source } = solution;
    expect(timeS.every((each, row) => each >= -0.02 && !(each <= timeS[row - 1]))).toBe(true);
    const hasPosition = (row: number) => Number.isFinite(track.latRad[row] + track.lonRad[row]);
    expect(status.every((each, row) => hasPosition(row) === (each !== FixStatus.none))).toBe(true);
    for (const column of Object.values(solution.positionCovarianceM2)) {
      expect(column.some((each) => Math.abs(each) === Infinity)).toBe(false);
    }
    expect(source.notes.filter((note) => !isClear(note))).toEqual([]);
    return solution;
  }),
);

const SOLVED = { log: receiverLog({ tagsS: [0, 1, 2, 3] }), navigation: rinex(3), truth: POS };

describe.each(Object.keys(SOLVED))('the %s of a solve', (part) =>
  fuzz(SOLVED[part], async (bytes) => {
    const [log, navigation, truth] = Object.entries({ ...SOLVED, [part]: bytes }).map(
      ([fileName, content]) => ({ fileName, bytes: Buffer.from(content), options: {} }),
    );
    const settings = { filters: ['least-squares', 'smoother'], maskDeg: 10, hasAtmosphere: true };
    const input = await readSolveFiles({ files: [log, navigation], truth, ...settings });
    const { run } = solveObserved(input, () => {});
    expect(run.path.track.latRad.every(Number.isFinite)).toBe(true);
    return run;
  }),
);

// Under its checksum, which would refuse nearly every change.
describe.each(['simulated.pelorus', 'solved.pelorus'])('the content of %s', (name) => {
  const file = readFileSync(fixture(name));
  const start = file.indexOf('\n') + 1;
  fuzz(gunzipSync(file.subarray(start)), (bytes) => {
    const whole = Buffer.concat([file.subarray(0, start), gzipSync(bytes, { level: 0 })]);
    const { run, analysis, annotations, createdAt } = readRunFile(whole, name);
    return exportRun({ run, summary: { id: 1, createdAt, ...annotations, ...analysis } }, 'html');
  });
});

describe('a filter', () =>
  fuzz('aidala-davis:qa=0.01875,beta=0.05,gamma=0.5', (bytes) => parseFilter(String(bytes))));

describe('an assignment', () =>
  fuzz('path.waypoints.1={"latDeg":41,"lonDeg":-75,"speedMps":200,"heightM":9e3}', (bytes) =>
    planRun(base, { assignments: [String(bytes)] }),
  ));

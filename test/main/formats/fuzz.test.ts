import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { isSkyReport } from '@shared/fileReport';
import { scenarioSchema } from '@shared/scenario/scenario';
import { solveObserved } from '../../../src/main/analysis/solveObserved';
import { parseFilter } from '../../../src/main/filters/catalog';
import { exportRun } from '../../../src/main/formats/exportRun';
import { readRunFile } from '../../../src/main/formats/runFile';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { planRun } from '../../../src/main/service/runPlan';
import { satellitesOf } from '../../../src/main/gnss/constellation';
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
  gpx,
  gxTrack,
  igc,
  kml,
  nmea,
  placemark,
  read,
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

const SOLVED = { log: receiverLog({ tagsS: [0, 1, 2, 3] }), navigation: rinex(3), truth: POS };

describe.each(Object.keys(SOLVED))('the %s of a solve', (part) =>
  fuzz(SOLVED[part], async (bytes) => {
    const [log, navigation, truth] = Object.entries({ ...SOLVED, [part]: bytes }).map(
      ([fileName, content]) => ({ fileName, bytes: Buffer.from(content), options: {} }),
    );
    const settings = { filters: ['least-squares', 'smoother'], maskDeg: 10, hasAtmosphere: true };
    const order = await readSolveFiles({ files: [log, navigation], truth, ...settings });
    const { run } = solveObserved(order, () => {});
    expect(run.observation.path.latRad.every(Number.isFinite)).toBe(true);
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

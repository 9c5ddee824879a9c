import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { isSkyReport } from '@shared/fileReport';
import { LIMITS } from '@shared/limits';
import { scenarioSchema } from '@shared/scenario/scenario';
import { satellitesOf } from '../../../src/main/sim/orbits';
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
  readTrack,
  timedPoints,
} from '../../support/trackFiles';

const fixes = climb(8);
const base = study();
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
  ...Object.fromEntries(Object.entries(OMM_FORMS).map(([form, text]) => [`OMM as ${form}`, text])),
};

/** What loads must be fit to use, and what does not must say why in one line. */
function expectLoadOrMessage(bytes: Uint8Array): void {
  const isClear = (message: string) =>
    /^[^\n]{10,900}$/.test(message) && !/undefined|NaN|\[object/.test(message);
  try {
    const report = read(bytes);
    if (report.kind === 'track' && report.preview) {
      expect(
        Object.values(report.preview.path).every((column) => column.every(Number.isFinite)),
      ).toBe(true);
    } else if (report.kind === 'track') {
      expect(report.obstacle).toSatisfy(isClear);
    } else if (isSkyReport(report) && report.sky) {
      const scenario = scenarioSchema.parse({
        path: base.path,
        sky: report.sky,
        startUtc: TOA_UTC,
      });
      expect(
        satellitesOf(scenario, 0).every(({ samples }) => samples.xMps.every(Number.isFinite)),
      ).toBe(true);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toSatisfy(isClear);
  }
}

const RUNS = Number(process.env.PELORUS_FUZZ_RUNS ?? 60);
const piece = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc
    .constantFrom(...'0 9 - . , ; " < > \n e99 999999999999 & ]] {'.split(' '))
    .map((text) => Buffer.from(text)),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), piece), { minLength: 1, maxLength: 4 });

describe.each(Object.entries(SAMPLES))('%s loads or fails with a clear message', (_, sample) => {
  const whole = Buffer.from(sample);

  test('and whole, it loads', () => {
    expect(read(whole)).toSatisfy((report) => Boolean(report.preview ?? report.sky));
  });

  test('when it is cut off', () => {
    fc.assert(
      fc.property(fc.nat(whole.length), (length) => expectLoadOrMessage(whole.subarray(0, length))),
      { seed: 6, numRuns: RUNS },
    );
  });

  test('when its bytes are changed', () => {
    const edited = (bytes: Buffer, [place, removed, added]) => {
      const at = place % bytes.length;
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    };
    fc.assert(
      fc.property(edits, (list) => expectLoadOrMessage(list.reduce(edited, whole))),
      { seed: 6, numRuns: RUNS },
    );
  });
});

describe('is refused', () => {
  const zeros = zipSync({ 'doc.kml': new Uint8Array(1e6) }, { level: 0 });
  /** With another size in the zip's directory. */
  const claiming = (size: number) => {
    const zip = Buffer.from(zeros);
    zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
    return zip;
  };
  const laughs =
    '<?xml version="1.0"?><!DOCTYPE gpx [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><gpx>&b;</gpx>';
  const gzipBomb = Buffer.concat(
    Array(LIMITS.dataFileBytes / 1e6 + 1).fill(gzipSync(new Uint8Array(1e6))),
  );

  test.each([
    ['a gzip bomb', gzipBomb, /unpacks to over the limit of 200 MB/],
    ['a zip bomb', claiming(9e8), /unpacks to over the limit/],
    ['a zip bomb that claims to be small', claiming(1000), /damaged/],
    ['an XML entity bomb', laughs, /declares XML entities/],
    ['XML nested without end', `<kml>${'<Folder>'.repeat(1e5)}`, /nested over 200 deep/],
    [
      'a file over the limit',
      new Uint8Array(LIMITS.dataFileBytes + 1),
      /is over the limit of 200 MB/,
    ],
    ['a workbook', zipSync({ '[Content_Types].xml': new Uint8Array(1) }), /save it as CSV/],
    [
      'a zip of several files',
      zipSync({ a: new Uint8Array(1), b: new Uint8Array(1) }),
      /holds 2 files/,
    ],
    ['an empty file', ' \n', /is empty/],
    ['a letter', 'Dear Sir,\nthank you.\n', /not a kind of file that Pelorus reads/],
    ['a web page', '<html><body>404</body></html>', /XML, but not GPX/],
    ['a GPX with no points', '<gpx></gpx>', /holds no track or route/],
    [
      'GeoJSON in metres',
      geoJson(fixes).replace('{', '{"crs":{"properties":{"name":"EPSG:3857"}},'),
      /export it in WGS 84/,
    ],
  ])('%s', (_, content, message) => {
    expect(() => read(content)).toThrow(InputError);
    expect(() => read(content)).toThrow(message);
  });

  test('a track with too many fixes', () => {
    const line = `<LineString><coordinates>${'1,1 '.repeat(LIMITS.trackFixes + 1)}</coordinates></LineString>`;
    expect(() => read(kml(placemark('', line)))).toThrow(/limit of 2000000 fixes/);
  });

  test('a flight of over 48 hours, or with one fix', () => {
    const long = climb(50, { stepS: 3600, lat: -50 });
    expect(readTrack(csv(long)).obstacle).toMatch(/49.0 h, and the limit is 48 hours/);
    expect(readTrack(csv(climb(1))).obstacle).toMatch(/needs two sound fixes/);
  });
});

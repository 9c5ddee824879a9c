import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { climb, csv, geoJson, kml, placemark, read, readTrack } from '../../support/trackFiles';

const fixes = climb(8);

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
    expect(readTrack(csv(climb(1))).obstacle).toMatch(/needs two valid fixes/);
  });
});

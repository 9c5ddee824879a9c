/** Small track files, written apart from the product's exports. */
import type { TrackReport } from '@shared/fileReport';
import { readTextFile } from '../../src/main/formats/readFile';

export interface TestFix {
  ms: number;
  lat: number;
  lon: number;
  alt: number;
}

export const START_MS = Date.UTC(2024, 2, 15, 10, 0, 0);

/** A run of two minutes from START_MS, which is second 468,018 of GPS week 2305. */
export const RUN_OF_CLIMB = {
  startGpsS: 2305 * 604_800 + 468_018,
  startUtc: '2024-03-15T10:00:00Z',
  timeS: Float64Array.from({ length: 121 }, (_, second) => second),
};

/** The aircraft climbs to the northeast at about 66 m/s. Positions are whole thousandths of a minute, as IGC needs. */
export function climb(
  count = 12,
  { startMs = START_MS, stepS = 10, lat = 47, lon = 8 } = {},
): TestFix[] {
  return Array.from({ length: count }, (_, i) => ({
    ms: startMs + 1000 * stepS * i,
    lat: Number((lat + 0.0005 * stepS * i).toFixed(6)),
    lon: Number((lon + 0.0005 * stepS * i).toFixed(6)),
    alt: 503 + 3.1 * stepS * i,
  }));
}

export const iso = (ms: number) => new Date(ms).toISOString().replace('.000', '');
const clock = (ms: number) => iso(ms).slice(11, 19).replaceAll(':', '');
export const dayFirst = (ms: number) => iso(ms).slice(2, 10).split('-').reverse().join('');

export function table(header: string, fixes: TestFix[], row: (fix: TestFix, i: number) => string) {
  return `${[header, ...fixes.map(row)].join('\n')}\n`;
}

export const csv = (fixes: TestFix[]) =>
  table(
    'time,lat,lon,alt (m)',
    fixes,
    ({ ms, lat, lon, alt }) => `${iso(ms)},${lat},${lon},${alt}`,
  );

export function gpx(...tracks: TestFix[][]): string {
  const point = ({ ms, lat, lon, alt }: TestFix) =>
    `<trkpt lat="${lat}" lon="${lon}"><ele>${alt}</ele><time>${iso(ms)}</time></trkpt>`;
  const body = tracks.map(
    (fixes) => `<trk><trkseg>\n${fixes.map(point).join('\n')}\n</trkseg></trk>`,
  );
  return `<?xml version="1.0"?>\n<gpx version="1.1">\n${body.join('\n')}\n</gpx>\n`;
}

export function gxTrack(fixes: TestFix[], mode = 'absolute'): string {
  const times = fixes.map(({ ms }) => `<when>${iso(ms)}</when>`);
  const places = fixes.map(({ lat, lon, alt }) => `<gx:coord>${lon} ${lat} ${alt}</gx:coord>`);
  return `<gx:Track><altitudeMode>${mode}</altitudeMode>${[...times, ...places].join('\n')}</gx:Track>`;
}

export const placemark = (name: string, body: string) =>
  `<Placemark><name>${name}</name>${body}</Placemark>\n`;
export const kml = (...parts: string[]) => `<kml><Document>${parts.join('')}</Document></kml>`;

export const timedPoints = (fixes: TestFix[]) =>
  fixes.map(({ ms, lat, lon, alt }) =>
    placemark(
      '',
      `<TimeStamp><when>${iso(ms)}</when></TimeStamp><Point><coordinates>${lon},${lat},${alt}</coordinates></Point>`,
    ),
  );

export function geoJson(fixes: TestFix[]): string {
  const geometry = {
    type: 'LineString',
    coordinates: fixes.map(({ lat, lon, alt }) => [lon, lat, alt]),
  };
  return JSON.stringify({
    type: 'Feature',
    properties: { coordTimes: fixes.map(({ ms }) => iso(ms)) },
    geometry,
  });
}

function minutes(angleDeg: number, digits: number, letters: string): [string, string] {
  const size = Math.abs(angleDeg);
  const text =
    String(Math.floor(size)).padStart(digits, '0') + (60 * (size % 1)).toFixed(3).padStart(6, '0');
  return [text, letters[angleDeg < 0 ? 1 : 0]];
}

export function bRecord({ ms, lat, lon, alt }: TestFix): string {
  const place = [...minutes(lat, 2, 'NS'), ...minutes(lon, 3, 'EW')].join('').replaceAll('.', '');
  return `B${clock(ms)}${place}A00111${String(Math.round(alt)).padStart(5, '0')}`;
}

export const igc = (fixes: TestFix[], date = `HFDTE${dayFirst(fixes[0].ms)}`) =>
  ['AXXX001', date, ...fixes.map(bRecord), ''].join('\r\n');

export function sentence(...fields: (string | number)[]): string {
  const body = fields.join(',');
  const checksum = [...Buffer.from(body)].reduce((sum, byte) => sum ^ byte);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

const nmeaPlace = ({ lat, lon }: TestFix) => [...minutes(lat, 2, 'NS'), ...minutes(lon, 3, 'EW')];
export const gga = (fix: TestFix) => ggaWith(fix, 47);
export const ggaWith = (fix: TestFix, separationM: number | '') =>
  sentence(
    'GNGGA',
    clock(fix.ms),
    ...nmeaPlace(fix),
    1,
    '08',
    1,
    fix.alt.toFixed(1),
    'M',
    separationM,
    'M',
    '',
    '',
  );
export const rmc = (fix: TestFix) =>
  sentence('GNRMC', clock(fix.ms), 'A', ...nmeaPlace(fix), 120, 35, dayFirst(fix.ms), '', '');
export const nmea = (fixes: TestFix[]) => fixes.map((fix) => gga(fix) + rmc(fix)).join('');

export function read(content: string | Uint8Array, options = {}) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return readTextFile({ bytes, fileName: 'log.dat', options });
}

export const readTrack = (content: string | Uint8Array, options = {}) =>
  read(content, options) as TrackReport;

/** The fixes of the chosen track as they were read, rounded to a millisecond and about a centimetre. */
export function fixesRead(content: string | Uint8Array, options = {}): TestFix[] {
  const { preview, obstacle } = readTrack(content, options);
  if (!preview) throw new Error(obstacle);
  const { utcMs, latDeg, lonDeg, altitudeM } = preview.fixes;
  return Array.from(utcMs, (ms, i) => ({
    ms: Math.round(ms),
    lat: Number(latDeg[i].toFixed(7)),
    lon: Number(lonDeg[i].toFixed(7)),
    alt: Number(altitudeM[i].toFixed(2)),
  }));
}

export const assumptionsOf = (content: string, options = {}) =>
  readTrack(content, options)
    .doubts.map(({ message }) => message)
    .join(' ');

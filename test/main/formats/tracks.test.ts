import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import {
  bRecord,
  climb,
  csv,
  dayFirst,
  assumptionsOf,
  fixesRead,
  geoJson,
  gga,
  gpx,
  gxTrack,
  igc,
  iso,
  kml,
  nmea,
  placemark,
  readTrack,
  rmc,
  START_MS,
  timedPoints,
} from '../../support/trackFiles';

const fixes = climb();
const overMidnight = climb(12, { startMs: Date.UTC(2023, 11, 31, 23, 59, 0) });
const HOUR_MS = 3_600_000;
const oneTrack = kml(placemark('A', gxTrack(fixes)));

describe('every format gives the same fixes', () => {
  const files = {
    GPX: gpx(fixes),
    'KML with gx:Track': oneTrack,
    'KML with timed placemarks': kml(...timedPoints(fixes)),
    'KML with both': kml(placemark('A', gxTrack(fixes)), ...timedPoints(fixes)),
    'KML with timed legs': kml(
      ...fixes.slice(1).map((to, i) => {
        const span = `<TimeSpan><begin>${iso(fixes[i].ms)}</begin><end>${iso(to.ms)}</end></TimeSpan>`;
        const ends = [fixes[i], to].map(({ lat, lon, alt }) => `${lon},${lat},${alt}`);
        return placemark(
          '',
          `${span}<LineString><coordinates>${ends.join(' ')}</coordinates></LineString>`,
        );
      }),
    ),
    IGC: igc(fixes),
    NMEA: nmea(fixes),
    GeoJSON: geoJson(fixes),
    CSV: csv(fixes),
  };
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const savings = {
    plain: (text: string) => text,
    'a byte-order mark': (text: string) => `\uFEFF${text}`,
    'UTF-16': (text: string) => utf16(`\uFEFF${text}`),
    'UTF-16 big-endian, unmarked': (text: string) => utf16(text).swap16(),
    'CR alone': (text: string) => text.replace(/\r?\n/g, '\r'),
    'blank lines': (text: string) => `\n${text.replace(/\r?\n/g, '\r\n\r\n')}`,
    'lower case': (text: string) => text.toLowerCase(),
    'upper case': (text: string) => text.toUpperCase(),
    gzip: (text: string) => gzipSync(text),
    zip: (text: string) => zipSync({ 'flight.txt': Buffer.from(text) }),
  };
  test.each(Object.entries(files))('%s', (_, text) => {
    for (const [how, save] of Object.entries(savings)) {
      expect(fixesRead(save(text)), how).toEqual(fixes);
    }
  });

  test('KMZ, beside its pictures', () => {
    const kmz = zipSync({ 'files/icon.png': new Uint8Array(9), 'doc.kml': Buffer.from(oneTrack) });
    expect(fixesRead(kmz)).toEqual(fixes);
  });

  test.each(['logs/', 'logs\\', './'])('a zip of the folder %s, with a hidden file', (folder) => {
    const zip = zipSync({
      [folder]: new Uint8Array(),
      [`${folder}.DS_Store`]: new Uint8Array(9),
      [`${folder}flight.csv`]: Buffer.from(csv(fixes)),
    });
    expect(fixesRead(zip)).toEqual(fixes);
  });

  test('in the south and the west', () => {
    const southWest = climb(5, { lat: -33.5, lon: -70.5 });
    for (const write of [igc, nmea]) expect(fixesRead(write(southWest))).toEqual(southWest);
  });
});

test('names keep their letters in a Windows code page, or in the one that XML declares', () => {
  const nameIn = (bytes: Buffer) => readTrack(bytes).tracks[0].name;
  const text = kml(placemark('Zürich & back', gxTrack(fixes)));
  expect(nameIn(Buffer.from(text, 'latin1'))).toBe('Zürich & back');
  const cyrillic = `<?xml version="1.0" encoding="windows-1251"?>${text.replace('Zürich', '\xCC\xE8\xF0')}`;
  expect(nameIn(Buffer.from(cyrillic, 'latin1'))).toBe('Мир & back');
});

describe('IGC', () => {
  const log = (...parts: (string | typeof fixes)[]) =>
    parts.flatMap((part) => (typeof part === 'string' ? part : part.map(bRecord))).join('\r\n');

  test('the long date header', () => {
    expect(fixesRead(igc(fixes, 'HFDTEDATE:150324,01'))).toEqual(fixes);
  });

  test('midnight', () => {
    expect(fixesRead(igc(overMidnight))).toEqual(overMidnight);
  });

  test.each([
    ['of the new day, at midnight', 6, 'HFDTE010124'],
    ['of the new day, just before midnight', 5, 'HFDTE010124'],
    ['of the new day, well before midnight', 1, 'HFDTE010124'],
    ['of the new day, after midnight', 8, 'HFDTE010124'],
    ['of the first day, after midnight', 8, 'HFDTE311223'],
  ])('a second date record %s', (_, at, record) => {
    expect(
      fixesRead(log('HFDTE311223', overMidnight.slice(0, at), record, overMidnight.slice(at))),
    ).toEqual(overMidnight);
  });

  test('a second date record that starts another flight', () => {
    const later = climb(12, { startMs: START_MS + 48 * HOUR_MS });
    const text = log('HFDTE150324', fixes, `HFDTE${dayFirst(later[0].ms)}`, later);
    expect([1, 2].map((track) => fixesRead(text, { track: String(track) }))).toEqual([
      fixes,
      later,
    ]);
  });

  test('the same date again, for a flight 13 hours later', () => {
    const evening = climb(12, { startMs: START_MS + 13 * HOUR_MS });
    expect(fixesRead(log('HFDTE150324', fixes, 'HFDTE150324', evening), { track: '2' })).toEqual(
      evening,
    );
  });

  test.each([2, 5])('fixes out of order at %i are not a new day', (at) => {
    const swapped = overMidnight.with(at, overMidnight[at + 1]).with(at + 1, overMidnight[at]);
    expect(fixesRead(igc(swapped))).toEqual(swapped);
    const { path, source } = readTrack(igc(swapped)).preview.scenario;
    expect(path.timeS).toEqual(overMidnight.map((_, i) => 10 * i));
    expect(source.notes).toContain('Sorted the fixes, whose time went back 1 time.');
  });

  test('a logger with no GNSS altitude gives its pressure altitude', () => {
    const { tracks } = readTrack(igc(fixes.map((fix) => ({ ...fix, alt: 0 }))));
    expect(tracks[0]).toMatchObject({ datum: 'pressure', maxAltitudeM: 111 });
  });
});

describe('NMEA', () => {
  test('a GGA before the RMC that changes the date', () => {
    expect(fixesRead(nmea(overMidnight))).toEqual(overMidnight);
  });

  test('the only RMC comes after midnight', () => {
    expect(fixesRead(overMidnight.map(gga).join('') + rmc(overMidnight[11]))).toEqual(overMidnight);
  });

  test('no RMC at all: the date is asked for, and midnight is still crossed', () => {
    const text = overMidnight.map(gga).join('');
    expect(readTrack(text).tracks[0].durationS).toBe(110);
    expect(assumptionsOf(text)).toMatch(/has no date.*--date/);
    expect(fixesRead(text, { date: '2023-12-31' })).toEqual(overMidnight);
  });

  test('RMC alone gives positions without heights', () => {
    expect(fixesRead(fixes.map(rmc).join(''))).toEqual(fixes.map((fix) => ({ ...fix, alt: NaN })));
  });

  test('a sentence with a wrong checksum is passed over, and said to be', () => {
    const { tracks, warnings } = readTrack(nmea(fixes).replace('4700.300', '4800.300'));
    expect([tracks[0].fixes, warnings]).toEqual([11, [expect.stringMatching(/checksum.* line 3/)]]);
  });
});

describe('several flights are never read as one', () => {
  const other = climb(10, { lat: 50 });
  const later = climb(10, { startMs: START_MS + 3 * HOUR_MS, lat: 47.055, lon: 8.055 });

  test.each([
    [
      'a KML with several tracks',
      kml(placemark('A', gxTrack(fixes)), placemark('B', gxTrack(other))),
      other,
    ],
    [
      'a KML with a folder of points each',
      kml(...[fixes, other].map((each) => `<Folder>${timedPoints(each).join('')}</Folder>`)),
      other,
    ],
    ['a GPX with several tracks', gpx(fixes, other), other],
    ['one track with a long stop', gpx([...fixes, ...later]), later],
    ['NMEA logs that were joined', nmea([...fixes, ...later]), later],
  ])('%s', (_, text, second) => {
    expect(readTrack(text)).toMatchObject({
      tracks: { length: 2 },
      obstacle: expect.stringMatching(/has 2 flights.*--track/),
    });
    expect(fixesRead(text, { track: '1' })).toEqual(fixes);
    expect(fixesRead(text, { track: '2' })).toEqual(second);
  });

  test('a flight is chosen by name, and a wrong name lists the right ones', () => {
    const text = kml(placemark('Out', gxTrack(fixes)), placemark('Back home', gxTrack(other)));
    expect(fixesRead(text, { track: 'back' })).toEqual(other);
    expect(() => readTrack(text, { track: '3' })).toThrow(
      /1 for "Out", 2 for "Back home"; got "3"/,
    );
  });

  test('the main flight among scraps is taken, with a warning', () => {
    expect(assumptionsOf(gpx(other.slice(0, 2), climb(20)))).toMatch(
      /2 flights, and number 2.*--track/,
    );
  });

  test('an hour parked, with the logger running, parts two flights', () => {
    const parked = climb(60, { startMs: START_MS + 120_000, stepS: 60 }).map(({ ms }) => ({
      ...fixes[11],
      ms,
    }));
    const onward = climb(12, { startMs: START_MS + 3_720_000, lat: 47.06, lon: 8.06 });
    expect(
      readTrack(csv([...fixes, ...parked, ...onward])).tracks.map((each) => each.fixes),
    ).toEqual([72, 12]);
  });

  test('a long gap in one flight does not split it', () => {
    const beyond = climb(10, { startMs: START_MS + 3 * HOUR_MS, lat: 52 });
    expect(readTrack(gpx([...fixes, ...beyond])).tracks).toHaveLength(1);
  });
});

test('line strings that join are one route, which the aircraft model flies', () => {
  const line = (coordinates: string) =>
    placemark('', `<LineString><coordinates>${coordinates}</coordinates></LineString>`);
  const { tracks, preview } = readTrack(
    kml(line('8,47,900 8.2,47,900'), line('8.2, 47, 900\n8.2,47.1,900')),
    { speedMps: 50 },
  );
  expect(tracks).toMatchObject([{ fixes: 3, durationS: null, first: { time: null } }]);
  expect(preview.scenario.path.kind).toBe('waypoints');
  // The leg goes 15.2 km east and 11.1 km north.
  expect(preview.path.timeS.at(-1)).toBeCloseTo(26_300 / 50, -1.5);
  expect(preview.path.latDeg.at(-1)).toBeCloseTo(47.1, 2);
});

test('a file that is cut off is read up to there, and says so', () => {
  for (const text of [gpx(fixes), csv(fixes)]) {
    const cut = text.slice(0, text.lastIndexOf('8.055') + 3);
    expect(fixesRead(cut)).toEqual(fixes.slice(0, -1));
    expect(readTrack(cut).warnings.join()).toMatch(/cut off/);
  }
});

test('fixes at 0°, 0° stand for no fix, unless the flight is there', () => {
  const waiting = fixes.map((fix, i) => (i < 8 ? { ...fix, lat: 0, lon: 0 } : fix));
  expect(fixesRead(csv(waiting))).toEqual(fixes.slice(8));
  expect(fixesRead(csv(climb(5, { lat: 0, lon: 0 })))).toHaveLength(5);
});

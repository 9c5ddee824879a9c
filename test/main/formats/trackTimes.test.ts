import { describe, expect, test } from 'vitest';
import { readReference } from '../../../src/main/formats/tracks/readReference';
import {
  bRecord,
  climb,
  csv,
  assumptionsOf,
  fixesRead,
  gpx,
  igc,
  iso,
  kml,
  nmea,
  placemark,
  readTrack,
  sentence,
  START_MS,
  table,
} from '../../support/trackFiles';

const fixes = climb();
const warningsOf = (text: string, options = {}) => readTrack(text, options).warnings.join(' ');
const timed = (header: string, cellsOf: (ms: number) => string | number) =>
  table(`${header},lat,lon,alt (m)`, fixes, ({ ms, lat, lon, alt }) =>
    [cellsOf(ms), lat, lon, alt].join(),
  );

describe('a GPS week rollover', () => {
  const early = fixes.map((fix) => ({ ...fix, ms: fix.ms - 7168 * 86_400_000 }));
  /** In March 2024, GPS time was 18 s ahead of UTC. */
  const gpsS = (ms: number) => (ms - Date.UTC(1980, 0, 6)) / 1000 + 18;
  const earlyWeeks = timed(
    'GPS week,GPS TOW',
    (ms) => `${Math.floor(gpsS(ms) / 604_800) - 1024},${gpsS(ms) % 604_800}`,
  );

  test.each([
    ['NMEA', nmea(early)],
    ['IGC', igc(early)],
    ['GPX', gpx(early)],
    ['a table', csv(early)],
    ['GPS weeks, whose leap seconds differ', earlyWeeks],
  ])(
    'in %s is an assumption that the option settles, and a truth meets the observations',
    async (_, text) => {
      expect(assumptionsOf(text)).toMatch(
        /2004-07-30.* GPS week rollover .*2024-03-15.* --rollovers 1/,
      );
      expect(fixesRead(text, { rollovers: 1 })).toEqual(fixes);
      expect(assumptionsOf(text, { rollovers: 0 })).not.toMatch(/rollover/);

      const file = { bytes: Buffer.from(text), fileName: 'truth' };
      const { reference, notes } = await readReference(file, {}, [
        gpsS(START_MS),
        gpsS(START_MS) + 60,
      ]);
      expect([...reference.gpsS]).toEqual(fixes.map(({ ms }) => gpsS(ms)));
      expect(notes.join(' ')).toMatch(/1024 weeks before the observations/);
    },
  );

  test.each([
    ['back', [...fixes.slice(0, 3), ...early.slice(3)]],
    ['forward', [...early.slice(0, 9), ...fixes.slice(9)]],
  ])('that steps %s in the middle of a log is corrected', (_, list) => {
    expect(fixesRead(nmea(list))).toEqual(fixes);
    expect(warningsOf(nmea(list))).toMatch(/GPS week rollover, so 9 of the 12 fixes were moved/);
  });

  test('is not suspected of a log with no date, or of a truth of the observations’ day', async () => {
    expect(assumptionsOf(timed('time', (ms) => iso(ms).slice(11)))).not.toMatch(/rollover/);
    const file = { bytes: Buffer.from(gpx(early)), fileName: 'truth' };
    const { notes } = await readReference(file, {}, [gpsS(early[0].ms), gpsS(early[9].ms)]);
    expect(notes.join(' ')).not.toMatch(/rollover/);
  });
});

test('a year of two digits is from 1969 to 2068, unless ZDA gives its century', () => {
  const of = (year: number) => climb(12, { startMs: Date.UTC(year, 5, 1) });
  expect(fixesRead(nmea(of(1979)))).toEqual(of(1979));
  expect(
    fixesRead(sentence('GPZDA', '000000', '01', '06', 2079, '00', '00') + nmea(of(2079))),
  ).toEqual(of(2079));
});

test('RMC gives the date while a receiver coasts', () => {
  const coasting = nmea(fixes).replace(/(RMC,\d+),A(.*)\*../g, '$1,V$2,E');
  expect(coasting).toContain(',V,');
  expect(fixesRead(coasting)).toEqual(fixes);
});

test('FIT time counts from the last day of 1989, unless it was made Unix time', () => {
  for (const startS of [631_065_600, 0]) {
    const text = table(
      'timestamp,position_lat,position_long,enhanced_altitude',
      fixes,
      ({ ms, lat, lon, alt }) =>
        [
          ms / 1000 - startS,
          ...[lat, lon].map((deg) => Math.round((deg * 2 ** 31) / 180)),
          alt,
        ].join(),
    );
    expect(fixesRead(text)).toEqual(fixes);
  }
});

describe('times that a spreadsheet ruined', () => {
  test.each([
    ['1.7E+09', () => '1.7E+09'],
    [
      '1.7105E+12, and then the next',
      (ms: number) => (ms - START_MS < 50_000 ? '1.7105E+12' : '1.71051E+12'),
    ],
    ['#####', () => '#####'],
  ])('as %s give way to another column', (_, ruin) => {
    const text = timed('Timestamp,Time', (ms) => `${ruin(ms)},${iso(ms)}`);
    expect(fixesRead(text)).toEqual(fixes);
    expect(readTrack(text).reading.columns.time).toBe('Time');
    expect(warningsOf(text)).toMatch(/"Timestamp".* do not tell the rows apart/);
  });

  test('to their date still give that', () => {
    expect(fixesRead(timed('Timestamp,Time', (ms) => iso(ms).replace('T', ',')))).toEqual(fixes);
  });

  test('make a route, with a warning, where there is no other column', () => {
    expect(warningsOf(timed('Timestamp', () => '1.7E+09'))).toMatch(
      /lost their last digits.* a route/,
    );
    expect(warningsOf(timed('Timestamp', () => iso(START_MS)))).toMatch(/the same time.* a route/);
  });

  test('are not those that have an exponent and all their digits', () => {
    expect(fixesRead(timed('Timestamp', (ms) => (ms / 1000).toExponential(9)))).toEqual(fixes);
  });
});

test('IGC extensions give tenths of a second, and more decimals of a position', () => {
  const records = fixes.map((fix, i) => `${bRecord(fix)}012${i % 10}63`);
  const text = ['HFDTE150324', 'I043638FXA3939TDS4040LAD4141LOD', ...records].join('\n');
  expect(fixesRead(text)).toEqual(
    fixes.map((fix, i) => ({
      ...fix,
      ms: fix.ms + 100 * (i % 10),
      lat: expect.closeTo(fix.lat + 0.0006 / 60, 7),
      lon: expect.closeTo(fix.lon + 0.0003 / 60, 7),
    })),
  );
});

describe('a KML line', () => {
  const line = (coordinates: string, span = '') =>
    kml(
      placemark(
        '',
        `${span}<LineString><altitudeMode>absolute</altitudeMode><coordinates>${coordinates}</coordinates></LineString>`,
      ),
    );
  const until = (endMs: number) =>
    `<TimeSpan><begin>${iso(START_MS)}</begin><end>${iso(endMs)}</end></TimeSpan>`;
  const north = '8,47,500 8,47.01,500 8,47.04,500 8,47.1,500';

  test('is flown at a steady speed over its TimeSpan', () => {
    const timesS = fixesRead(line(north, until(START_MS + 500_000))).map(
      ({ ms }) => (ms - START_MS) / 1000,
    );
    expect(timesS).toEqual([0, 50, 200, 500]);
  });

  test('inherits the TimeSpan of a folder in which it is the only line', () => {
    const inFolder = (...lines: string[]) => {
      const placemarks = lines.map((each) =>
        placemark('', `<LineString><coordinates>${each}</coordinates></LineString>`),
      );
      return kml(`<Folder>${until(START_MS + 500_000)}${placemarks.join('')}</Folder>`);
    };
    const durationsS = (text: string) => readTrack(text).tracks.map(({ durationS }) => durationS);
    expect(durationsS(inFolder(north))).toEqual([500]);
    expect(durationsS(inFolder(north, north.replaceAll('8,', '9,')))).toEqual([null, null]);
  });

  test('stays a route if a speed is given, or if the span is only when to show it', () => {
    expect(
      readTrack(line(north, until(START_MS + 500_000)), { speedMps: 30 }).tracks[0].durationS,
    ).toBeNull();
    expect(readTrack(line(north, until(START_MS + 365 * 86_400_000)))).toMatchObject({
      tracks: [{ durationS: null }],
      warnings: [expect.stringMatching(/TimeSpan/)],
    });
  });

  test.each([2, 3, 6, 12])('of %i points may have only commas, or only spaces', (count) => {
    const list = fixes.slice(0, count);
    for (const width of [2, 3]) {
      const values = list.flatMap(({ lat, lon, alt }) => [lon, lat, alt].slice(0, width));
      const places = list.map(({ lat, lon, alt }) => ({
        ms: NaN,
        lat,
        lon,
        alt: width === 3 ? alt : NaN,
      }));
      for (const mark of [',', ', ', ' ', ',\n']) {
        expect(fixesRead(line(values.join(mark)))).toEqual(places);
      }
    }
  });

  test('may have a fourth value in each tuple', () => {
    expect(fixesRead(line(north.replaceAll('500', '500,90')))).toEqual(fixesRead(line(north)));
  });
});

describe('a zone that has several meanings', () => {
  const local = (header: string, zone = '') => timed(header, (ms) => iso(ms).replace('Z', zone));

  test.each([
    ['BST', 'Europe/London'],
    ['ast', 'America/Halifax'],
    ['CST', 'America/Chicago'],
    ['IST', 'Asia/Kolkata'],
  ])('is refused as an option, and is an assumption in a file: %s', (zone, name) => {
    expect(() => readTrack(local('time'), { timeZone: zone })).toThrow(
      new RegExp(`ambiguous.*${name}`),
    );
    expect(assumptionsOf(local('time', ` ${zone}`))).toContain(name);
    expect(assumptionsOf(local(`time (${zone})`))).toContain(name);
  });

  test('is not ART, which is Argentina’s', () => {
    expect(fixesRead(local('time'), { timeZone: 'ART' })[0].ms).toBe(START_MS + 3 * 3_600_000);
  });
});

test.each([0.1, 1, 10])('the limit of speed holds for fixes %f s apart', (stepS) => {
  const at = (speedMps: number) =>
    readTrack(
      csv(
        climb(60, { stepS }).map((fix, i) => ({
          ...fix,
          lat: 0,
          lon: 9 + (speedMps * stepS * i) / 111_195,
        })),
      ),
    );
  expect(at(1990).obstacle).toBeUndefined();
  for (const speedMps of [2050, 2500]) expect(at(speedMps).obstacle).toMatch(/2000 m\/s/);
});

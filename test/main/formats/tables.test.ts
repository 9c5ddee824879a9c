import { describe, expect, test } from 'vitest';
import {
  climb,
  csv,
  assumptionsOf,
  fixesRead,
  iso,
  readTrack,
  START_MS,
  table,
  type TestFix,
} from '../../support/trackFiles';

const fixes = climb();
const feet = (heightM: number) => (heightM / 0.3048).toFixed(3);
const comma = (value: number | string) => String(value).replace('.', ',');
const timeOf = (ms: number) => iso(ms).slice(11, 19);
const rest = ({ lat, lon, alt }: TestFix) => `${lat},${lon},${alt}`;
const HOUR_MS = 3_600_000;

function sexagesimal(angleDeg: number): string {
  const seconds = Math.round(3600 * angleDeg);
  return `${Math.floor(seconds / 3600)}°${Math.floor(seconds / 60) % 60}'${seconds % 60}""`;
}

test.each<[string, string, (fix: TestFix, i: number) => string]>([
  [
    'semicolons and decimal commas',
    'sep=;\nZeit;Breite;Länge;Höhe [m]',
    (f) => [iso(f.ms), f.lat, f.lon, f.alt].map(comma).join(';'),
  ],
  [
    'quoted decimal commas',
    'time,lat,lon,alt_m',
    (f) => [iso(f.ms), f.lat, f.lon, f.alt].map((cell) => `"${comma(cell)}"`).join(),
  ],
  [
    'tabs, and other letter case',
    'TIME\tLATITUDE\tLONGITUDE\tALTITUDE_M',
    (f) => [iso(f.ms), f.lat, f.lon, f.alt].join('\t'),
  ],
  ['blank space', 'time lat lon height_m', (f) => [iso(f.ms), f.lat, f.lon, f.alt].join('   ')],
  [
    'a title and blank rows',
    'My flight, 15 March\n,,,\n\ntime,lat,lon,alt (m)',
    (f) => `${iso(f.ms)},${rest(f)}\n,,,`,
  ],
  [
    'a row of units',
    'time,lat,lon,alt\n,deg,deg,ft',
    (f) => `${iso(f.ms)},${f.lat},${f.lon},${feet(f.alt)}`,
  ],
  [
    'feet with thousands',
    'time,lat,lon,altitudeFt',
    (f) => `${iso(f.ms)},${f.lat},${f.lon},"${feet(f.alt).replace(/^\d/, '$&,')}"`,
  ],
  [
    'the unit in each cell',
    'time,lat,lon,alt',
    (f) => `${iso(f.ms)},${f.lat},${f.lon},${feet(f.alt)} ft`,
  ],
  [
    'minutes and seconds',
    'time,lat,lon,alt (m)',
    (f) => `${iso(f.ms)},"${sexagesimal(f.lat)}N","E ${sexagesimal(f.lon)}",${f.alt}`,
  ],
  [
    'whole steps of 1e-7°',
    'time,latitudeE7,longitudeE7,alt (m)',
    (f) => `${iso(f.ms)},${Math.round(1e7 * f.lat)},${Math.round(1e7 * f.lon)},${f.alt}`,
  ],
  ['notes that span lines', 'time,lat,lon,alt (m),note', (f) => `${iso(f.ms)},${rest(f)},"a,\nb"`],
  [
    'a stray quote',
    'time,lat,lon,alt (m),note',
    (f, i) => `${iso(f.ms)},${rest(f)},${i === 3 ? '"oops' : 'fine'}`,
  ],
  [
    'GPS weeks, which have 18 leap seconds',
    'gps_week,gps_tow_s,lat,lon,alt_m',
    (f) => `2305,${468_018 + (f.ms - START_MS) / 1000},${rest(f)}`,
  ],
  [
    'Flightradar24',
    'Timestamp,UTC,Callsign,Position,Altitude,Speed,Direction',
    (f, i) =>
      `${f.ms / 1000},${iso(f.ms)},${i ? 'TST1' : ''},"${f.lat},${f.lon}",${feet(f.alt)},120,35`,
  ],
  [
    'ForeFlight',
    'Pilot,Tail Number,Start Latitude,Start Longitude\n,N1,47,8\nTimestamp,Latitude,Longitude,Altitude,Course,Speed,Bank,Pitch',
    (f) =>
      `${(f.ms / 1000).toExponential().replace('e+', 'E')},${f.lat},${f.lon},${feet(f.alt)},35,120,0,3`,
  ],
  [
    'Garmin, in local time',
    '#airframe_info\n#yyy-mm-dd, hh:mm:ss, hh:mm, degrees, degrees, ft Baro, ft msl\n Lcl Date, Lcl Time, UTCOfst, Latitude, Longitude, AltB, AltMSL',
    (f) =>
      `2024-03-14, ${timeOf(f.ms - 11 * HOUR_MS)}, -11:00, ${f.lat}, ${f.lon}, 1, ${feet(f.alt)}`,
  ],
  [
    'a local date beside a time in UTC',
    'Date,UTC Time,UTC Offset,lat,lon,alt (m)',
    (f) => `2024-03-14,${timeOf(f.ms)},-11:00,${rest(f)}`,
  ],
])('%s', (_, header, row) => {
  const text = table(header, fixes, row);
  expect(fixesRead(text)).toEqual(fixes);
  expect(readTrack(text)).toMatchObject({ doubts: [], warnings: [] });
});

test('hemispheres in columns of their own', () => {
  const text = table('time,lat,N/S,lon,E/W', fixes, (f) => `${iso(f.ms)},${f.lat},S,${f.lon},W`);
  expect(fixesRead(text)[1]).toMatchObject({ lat: -47.005, lon: -8.005 });
});

test.each<[string, (ms: number) => string | number]>([
  ['2024-03-15 10:00:00', (ms) => `2024-03-15 ${timeOf(ms)}`],
  ['2024/3/15 10:00:00.000', (ms) => `2024/3/15 ${timeOf(ms)}.000`],
  ['15/03/2024 10:00:00', (ms) => `15/03/2024 ${timeOf(ms)}`],
  ['3/15/24 10:00:00 AM', (ms) => `3/15/24 ${timeOf(ms)} AM`],
  ['15.03.2024 11:00:00 CET', (ms) => `15.03.2024 ${timeOf(ms + HOUR_MS)} CET`],
  ['15-Mar-2024 10:00:00Z', (ms) => `15-Mar-2024 ${timeOf(ms)}Z`],
  [
    'March 15th, 2024 at 3:30:00 pm +0530',
    (ms) => `"March 15th, 2024 at ${timeOf(ms - 6.5 * HOUR_MS).slice(1)} pm +0530"`,
  ],
  ['Fri Mar 15 10:00:00 UTC 2024', (ms) => `Fri Mar 15 ${timeOf(ms)} UTC 2024`],
  ['Fri, 15 Mar 2024 10:00:00 GMT', (ms) => `"${new Date(ms).toUTCString()}"`],
  ['20240315T100000Z', (ms) => iso(ms).replace(/[-:]/g, '')],
  ['20240315100000', (ms) => iso(ms).replace(/\D/g, '')],
  ['Unix milliseconds', (ms) => ms],
  ['Unix microseconds', (ms) => 1000 * ms],
  ['a spreadsheet’s days', (ms) => ms / 86_400_000 + 25_569],
])('a time spelt %s', (_, interval) => {
  expect(
    fixesRead(table('time,lat,lon,alt (m)', fixes, (f) => `${interval(f.ms)},${rest(f)}`)),
  ).toEqual(fixes);
});

test.each(['15/03/2024', '2024-03-15 00:00:00', '45366'])(
  'a date of %s in a column of its own',
  (date) => {
    for (const interval of [timeOf, (ms: number) => timeOf(ms).replaceAll(':', '')]) {
      expect(
        fixesRead(
          table('date,time,lat,lon,alt (m)', fixes, (f) => `${date},${interval(f.ms)},${rest(f)}`),
        ),
      ).toEqual(fixes);
    }
  },
);

describe('an assumption is named, with the flag that settles it', () => {
  const spelt = (date: string, list = fixes) =>
    table('time (UTC),lat,lon,alt (m)', list, (f) => `${date} ${timeOf(f.ms)},${rest(f)}`);

  test('day and month', () => {
    const text = spelt('03/04/2024');
    expect(assumptionsOf(text)).toMatch(/day and the month.*2024-03-04.*--date-order dmy/);
    expect(iso(fixesRead(text, { dateOrder: 'dmy' })[0].ms)).toBe('2024-04-03T10:00:00Z');
    expect(assumptionsOf(text, { dateOrder: 'dmy' })).toBe('');
    expect(() => readTrack(spelt('15/03/2024'), { dateOrder: 'mdy' })).toThrow(
      /--date-order mdy does not fit/,
    );
  });

  test('a midnight settles the day and the month', () => {
    const night = climb(12, { startMs: Date.UTC(2024, 3, 3, 23, 59) });
    const text = table(
      'time (UTC),lat,lon,alt (m)',
      night,
      (f) => `${iso(f.ms).slice(8, 10)}/04/2024 ${timeOf(f.ms)},${rest(f)}`,
    );
    expect([fixesRead(text), assumptionsOf(text)]).toEqual([night, '']);
  });

  test('feet or metres', () => {
    const text = table(
      'time,lat,lon,alt',
      fixes,
      (f) => `${iso(f.ms)},${f.lat},${f.lon},${feet(f.alt)}`,
    );
    expect(assumptionsOf(text)).toMatch(/feet or metres.*--altitude-unit ft/);
    expect(fixesRead(text, { altitudeUnit: 'ft' })).toEqual(fixes);
  });

  test('steps of 25 ft give the unit away, either way', () => {
    const unitOf = (factor: number) =>
      readTrack(
        table(
          'time,lat,lon,alt',
          climb(30),
          (f, i) => `${iso(f.ms)},${f.lat},${f.lon},${(factor * (1000 + 125 * i)).toFixed(2)}`,
        ),
      ).reading.altitudeUnit;
    expect([unitOf(1), unitOf(0.3048)]).toEqual(['ft', 'm']);
  });

  test('the time zone, even over the hour that comes twice', () => {
    const autumn = climb(12, { startMs: Date.UTC(2024, 9, 27, 0, 59) });
    const local = (ms: number) => new Date(ms).toLocaleString('sv', { timeZone: 'Europe/Paris' });
    const text = table('time,lat,lon,alt (m)', autumn, (f) => `${local(f.ms)},${rest(f)}`);
    expect(assumptionsOf(text)).toMatch(/taken as UTC.*--time-zone/);
    expect(fixesRead(text, { timeZone: 'Europe/Paris' })).toEqual(autumn);
    expect(() => readTrack(text, { timeZone: 'Mars' })).toThrow(/--time-zone must be/);
  });

  test('columns with unknown headings, or none', () => {
    const named = csv(fixes).replace(/.*/, 'Quand,Nord,Est,Niveau');
    expect(readTrack(named).obstacle).toMatch(/"Quand", "Nord".*--column lat=/);
    expect(
      fixesRead(named, { columns: { time: 'quand', lat: 'Nord', lon: 'Est', altitude: '4' } }),
    ).toEqual(fixes);
    const columns = { time: '1', lat: '2', lon: '3', altitude: '4' };
    expect(fixesRead(csv(fixes).replace(/.*\n/, ''), { columns })).toEqual(fixes);
    expect(() => readTrack(named, { columns: { lat: 'Sud' } })).toThrow(/no column "Sud"/);
  });
});

test('a time that only counts from 0 gives the flight no date', () => {
  const { tracks, preview } = readTrack(
    table('t_s,lat,lon,alt_m', fixes, (f, i) => `${10 * i},${rest(f)}`),
  );
  expect([tracks[0].durationS, preview.scenario.startUtc]).toEqual([110, undefined]);
});

test('a running time tells apart the rows of one second', () => {
  const fast = climb(40, { stepS: 0.1 });
  const text = table(
    'time(millisecond),datetime(utc),lat,lon',
    fast,
    (f) => `${f.ms - START_MS},2024-03-15 ${timeOf(f.ms)},${f.lat},${f.lon}`,
  );
  expect(fixesRead(text).map(({ ms }) => ms)).toEqual(fast.map(({ ms }) => ms));
});

test('aircraft are told apart by address, and one aircraft’s flights by call sign', () => {
  const row = (f: TestFix, i: number) =>
    `${f.ms / 1000},aaa111,${i === 3 ? 'G4RBL' : i < 10 ? 'OUT1' : 'BACK2'},${rest(f)}\n${f.ms / 1000},bbb222,,50,${f.lon},900`;
  const { tracks } = readTrack(table('time,icao24,callsign,lat,lon,alt_m', climb(20), row));
  expect(tracks.map(({ name, fixes }) => [name, fixes])).toEqual([
    ['OUT1 (aaa111)', 10],
    ['bbb222', 20],
    ['BACK2 (aaa111)', 10],
  ]);
});

test('rows that cannot be read are counted, with the line of the first', () => {
  const text = csv(fixes)
    .replace('47.01,', 'n/a,')
    .replace('47.02,', '97.02,')
    .replace('10:01:00Z', '25:01:00Z');
  expect(readTrack(text).warnings).toEqual([
    'Passed over 2 records with no valid position, first at line 4.',
    'Passed over 1 record with no valid time, at line 8.',
  ]);
});

describe('what a heading or the numbers say is not overlooked:', () => {
  const second = (header: string, row: (fix: TestFix, i: number) => string, options = {}) =>
    fixesRead(table(header, fixes, row), options)[1];
  const warningsOf = (header: string, row: (fix: TestFix, i: number) => string) => {
    const { doubts, warnings } = readTrack(table(header, fixes, row));
    return [...doubts.map(({ message }) => message), ...warnings].join(' ');
  };
  const local = (ms: number, hours: number) => iso(ms + hours * HOUR_MS).replace('Z', '');

  test.each<[string, (fix: TestFix, i: number) => string]>([
    ['Time (UTC+2),lat,lon,alt_m', (f) => `${local(f.ms, 2)},${rest(f)}`],
    ['Time (PST),lat,lon,alt_m', (f) => `${local(f.ms, -8)},${rest(f)}`],
    [
      'GPS Time (s),lat,lon,alt_m',
      (f) => `${(f.ms - Date.UTC(1980, 0, 6)) / 1000 + 18},${rest(f)}`,
    ],
    [
      'TimeUS,GWk,GMS,Lat,Lng,Alt',
      (f, i) => `${1e7 * i},2305,${468_018_000 + f.ms - START_MS},${rest(f)}`,
    ],
    [
      'year,month,day,hour,minute,second,lat,lon,alt',
      (f) => `${iso(f.ms).match(/\d+/g).map(Number)},${rest(f)}`,
    ],
    ['time,coordinates (lon lat),alt', (f) => `${iso(f.ms)},${f.lon} ${f.lat},${f.alt}`],
    ['time,WKT,alt', (f) => `${iso(f.ms)},POINT (${f.lon} ${f.lat}),${f.alt}`],
    ['time,lat,lon,Altitude (km)', (f) => `${iso(f.ms)},${f.lat},${f.lon},${f.alt / 1000}`],
    [
      'time,lat,lon,alt',
      (f, i) => `${iso(f.ms)},${f.lat},${f.lon},${i ? `${feet(f.alt)} ft` : `${f.alt} m`}`,
    ],
    [
      'time,lat,lon,hMSL',
      (f) => `${iso(f.ms)},${Math.round(1e6 * f.lat)},${Math.round(1e6 * f.lon)},${f.alt}`,
    ],
    [
      'time,position_lat,position_long,alt',
      (f) =>
        `${iso(f.ms)},${[f.lat, f.lon].map((deg) => Math.round((deg * 2 ** 31) / 180))},${f.alt}`,
    ],
    [
      'time,lat,lon,alt',
      (f) =>
        `${iso(f.ms)},${[f.lat, f.lon].map((deg) => (100 * Math.floor(deg) + 60 * (deg % 1)).toFixed(3))},${f.alt}`,
    ],
  ])('%s', (header, row) => {
    expect(second(header, row)).toEqual(fixes[1]);
  });

  test('west and south', () => {
    expect(
      second('time,Latitude (°S),Longitude (°W),alt', (f) => `${iso(f.ms)},${rest(f)}`),
    ).toMatchObject({ lat: -47.005, lon: -8.005 });
  });

  test('HHMMSS, minutes and seconds, and fast seconds of the day, with no date', () => {
    const durationS = (header: string, interval: (fix: TestFix, i: number) => string | number) =>
      readTrack(table(`${header},lat,lon`, fixes, (f, i) => `${interval(f, i)},${f.lat},${f.lon}`))
        .tracks[0].durationS;
    expect(durationS('utc', (f) => timeOf(f.ms).replaceAll(':', ''))).toBe(110);
    expect(durationS('time', (f) => `${timeOf(f.ms - 30_000).slice(3)}.0`)).toBe(110);
    expect(durationS('time (s)', (_, i) => 36_000 + i / 1000)).toBe(0.011);
  });

  test('a year of two digits may come first', () => {
    const row = (f: TestFix) => `24-03-15 ${timeOf(f.ms)}Z,${rest(f)}`;
    expect(warningsOf('time,lat,lon,alt_m', row)).toMatch(/2015-03-24.*--date-order ymd/);
    expect(second('time,lat,lon,alt_m', row, { dateOrder: 'ymd' })).toEqual(fixes[1]);
  });

  test('a title is no row of units', () => {
    expect(
      warningsOf(
        'Log,in UTC,Tail,D-M ABC\ntime,lat,lon,alt',
        (f) => `${local(f.ms, 0)},${rest(f)}`,
      ),
    ).toMatch(/--time-zone.*--altitude-unit/);
  });

  test('points that group thousands', () => {
    const row = (f: TestFix) => `${iso(f.ms)};${f.lat};${f.lon};35.000`;
    expect(second('time;lat;lon;alt (ft)', row).alt).toBe(10_668);
    expect(warningsOf('time;lat;lon;alt (ft)', row)).toMatch(/in thousands/);
  });

  test('times that a spreadsheet cut to the minute', () => {
    const log = climb(40, { startMs: START_MS + 30_000 });
    expect(
      fixesRead(table('time,lat,lon,alt', log, (f) => `${iso(f.ms).slice(0, 16)},${rest(f)}`)),
    ).toEqual(log);
  });

  test('a last cell that is cut short', () => {
    const text = table('time,lat,lon', fixes, (f) => `${iso(f.ms)},${f.lat},${f.lon.toFixed(4)}`);
    expect(readTrack(text.slice(0, -4)).warnings.join()).toMatch(/cut off/);
    expect(readTrack(text.slice(0, -1)).warnings).toEqual([]);
  });

  test('times that cannot be read leave the columns to be corrected', () => {
    const { reading, obstacle } = readTrack(
      table('time,lat,lon', fixes, (f) => `soon,${f.lat},${f.lon}`),
    );
    expect([reading.headings, obstacle]).toEqual([
      ['time', 'lat', 'lon'],
      expect.stringMatching(/line 2, "soon" is not a time/),
    ]);
  });
});

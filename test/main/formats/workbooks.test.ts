import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '@shared/errors';
import type { TrackReport } from '@shared/fileReport';
import { readFile } from '../../../src/main/formats/readFile';
import { readReference } from '../../../src/main/formats/tracks/readReference';
import { fuzz } from '../../support/fuzz';
import { climb, csv, iso, readTrack, type TestFix } from '../../support/trackFiles';
import { workbook, workbookParts, zipOf, type Cell } from '../../support/workbooks';

const fixes = climb(40, { stepS: 0.7, startMs: Date.UTC(2024, 2, 15, 23, 59, 50) });
const open = (bytes: Uint8Array, options = {}) =>
  readFile({ bytes, fileName: 'log.xlsx', options }) as Promise<TrackReport>;

/** 1970 began on day 25569 of the 1900 system, and on day 24107 of the 1904 system. */
const serial = (ms: number, dayOf1970 = 25_569) => dayOf1970 + ms / 86_400_000;
const sheet = (times: string[], cellsOf: (ms: number) => Cell[], list: TestFix[] = fixes) => [
  [...times, 'lat', 'lon', 'alt (m)'],
  ...list.map(({ ms, lat, lon, alt }) => [...cellsOf(ms), lat, lon, alt]),
];
const stamped = (dayOf1970 = 25_569, list = fixes) =>
  sheet(['time (UTC)'], (ms) => [{ value: serial(ms, dayOf1970), format: 22 }], list);
const apart = (dayOf1970: number) =>
  sheet(['date', 'time (UTC)'], (ms) => [
    { value: Math.floor(serial(ms, dayOf1970)), format: 14 },
    { value: (ms % 86_400_000) / 86_400_000, format: 21 },
  ]);
const unformatted = (dayOf1970: number) => sheet(['time (UTC)'], (ms) => [serial(ms, dayOf1970)]);

test.each([
  ['dates and times', stamped(), ''],
  ['a date and a time apart', apart(25_569), ''],
  ['day counts with no format', unformatted(25_569), ''],
  ['times as text', sheet(['time'], (ms) => [iso(ms)]), ''],
  ['Unix time', sheet(['time'], (ms) => [ms]), ''],
  ['the 1904 system', stamped(24_107), 'date1904="1"'],
  ['the 1904 system, as LibreOffice names it', apart(24_107), 'date1904="true"'],
  ['the 1904 system, with no format', unformatted(24_107), 'date1904="1"'],
  [
    'titles, and an empty first column',
    [['Flight\n7'], [], ...stamped().map((row) => [undefined, ...row])],
    '',
  ],
  [
    'a CSV file in one column',
    csv(fixes)
      .split('\n')
      .map((line) => [line]),
    '',
  ],
])('a workbook with %s is read as the table in CSV is', async (_, rows, settings) => {
  const report = await open(workbook({ Log: rows }, settings));
  expect(report).toMatchObject({ format: 'XLSX', doubts: [], warnings: [] });
  expect(report.preview.fixes).toEqual(readTrack(csv(fixes)).preview.fixes);
});

test('the longest sheet with positions is read, unless another is asked for', async () => {
  const bytes = workbook({
    Notes: [['Pilot', 'Ann']],
    Out: stamped(25_569, fixes.slice(9)),
    Back: stamped(),
  });
  const { reading, doubts } = await open(bytes);
  expect(reading).toMatchObject({ sheet: 'Back', sheets: ['Notes', 'Out', 'Back'] });
  expect(doubts).toEqual([{ option: 'sheet', message: expect.stringMatching(/--sheet "Out"/) }]);
  for (const name of ['out', '2']) {
    expect(await open(bytes, { sheet: name })).toMatchObject({
      doubts: [],
      tracks: [{ fixes: 31 }],
    });
  }
  await expect(open(bytes, { sheet: 'Home' })).rejects.toThrow(/"Notes", "Out" or "Back"/);
  await expect(open(bytes, { sheet: 'Notes' })).rejects.toThrow(/"Notes".* holds no table/);
});

test('a warning names the row of the sheet', async () => {
  const rows = [['Title'], [], ...stamped()];
  rows[6][1] = 'lost';
  expect((await open(workbook({ Log: rows }))).warnings).toEqual([
    expect.stringMatching(/at line 7/),
  ]);
});

test('a workbook can be a truth', async () => {
  const file = { bytes: workbook({ Log: stamped() }), fileName: 'truth.xlsx' };
  const { reference } = await readReference(file, { datum: 'ellipsoid' });
  expect(reference).toMatchObject({ positions: fixes.map(({ alt }) => ({ heightM: alt })) });
});

const parts = workbookParts({ Log: stamped() });
const withSheet = (change: (xml: string) => string) =>
  zipOf({ ...parts, 'xl/worksheets/sheet0.xml': change(parts['xl/worksheets/sheet0.xml']) });

test('a chart sheet is passed over, and ISO times are not in this computer’s zone', async () => {
  const withChart = workbookParts({ Log: stamped(), Chart: [] });
  const links = withChart['xl/_rels/workbook.xml.rels'];
  let row = 0;
  const bytes = zipOf({
    ...withChart,
    'xl/_rels/workbook.xml.rels': links.replace(/worksheet(" Target="\S*1\.xml)/, 'chartsheet$1'),
    'xl/worksheets/sheet0.xml': withChart['xl/worksheets/sheet0.xml'].replace(
      /s="3"><v>[^<]*/g,
      () => `t="d"><v>${iso(fixes[row++].ms).slice(0, -1)}`,
    ),
  });
  vi.stubEnv('TZ', 'Asia/Tokyo');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect([...(await open(bytes)).preview.fixes.utcMs]).toEqual(fixes.map(({ ms }) => ms));
});

describe('the sheet of a workbook', () => {
  fuzz(parts['xl/worksheets/sheet0.xml'], (bytes) => open(withSheet(() => String(bytes))));
});

const claimingToBeHuge = Buffer.from(
  zipSync({ 'xl/workbook.xml': new Uint8Array(1e6) }, { level: 0 }),
);
claimingToBeHuge.writeUInt32LE(
  9e8,
  claimingToBeHuge.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24,
);
const strayCell = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';

test.each([
  ['an .xls', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1), /\.xls.*save it as \.xlsx or CSV/],
  [
    'an .ods',
    zipOf({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }),
    /\.ods.*CSV or \.xlsx/,
  ],
  ['a workbook in a zip', zipSync({ 'log.xlsx': zipOf(parts) }), /unpack it first/],
  ['a workbook with no table', workbook({ Notes: [['Hello']] }), /no sheet of it holds a table/],
  ['a workbook that is cut off', zipOf(parts).slice(0, -100), /damaged or cut off/],
  ['a damaged sheet', withSheet((xml) => xml.replace('<v>0', '<v>x')), /a workbook, but damaged/],
  ['a workbook that unpacks to too much', claimingToBeHuge, /over the limit of 200 MB/],
  [
    'a cell in the far corner',
    withSheet((xml) => xml.replace('</sheetData>', strayCell)),
    /stray rows/,
  ],
])('%s is refused', async (_, bytes, message) => {
  await expect(open(bytes)).rejects.toThrow(InputError);
  await expect(open(bytes)).rejects.toThrow(message);
});

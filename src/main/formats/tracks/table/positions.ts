/** Reads a table's latitudes and longitudes. */
import { toDegrees } from '@shared/units';
import { readDegrees, readNumber } from '../../text/numbers';
import type { ReadContext } from '../context';
import type { Dialect } from './dialects';
import { says, type Column } from './headings';
import type { Table } from './layout';

type Positions = Record<'latDeg' | 'lonDeg', number[]>;

const HEMISPHERE_WORDS = {
  NS: { positive: ['n', 'north'], negative: ['s', 'south'] },
  EW: { positive: ['e', 'east'], negative: ['w', 'west'] },
};

/** Tells whether they are whole numbers too large for degrees, as in a receiver's binary messages. */
export function hasIntegerPositions({ lat, lon }: Table): boolean {
  // Rows from before the first fix hold zeros.
  const values = [lat, lon].map(({ cells }) =>
    readNumber(cells.find((cell) => readNumber(cell)) ?? '0'),
  );
  return values.every(Number.isInteger) && values.some((value) => Math.abs(value) > 1e5);
}

export function readPositions(
  table: Table,
  dialect: Dialect | undefined,
  context: ReadContext,
): Positions {
  const { lat, lon } = table;
  if (lat.heading === lon.heading) return readPairs(lat);
  const [lats, lons] = [signedValues(lat, 'NS'), signedValues(lon, 'EW')];
  const isRaw = dialect?.hasRawIntegers && hasIntegerPositions(table);
  const toDeg = isRaw ? (value: number): number => value / 1e7 : scaleOf(lat, lats, lons, context);
  return { latDeg: lats.map(toDeg), lonDeg: lons.map(toDeg) };
}

/** Under a heading such as "Longitude (°W)", a positive number is west. */
function signedValues({ heading, cells }: Column, hemispheres: 'NS' | 'EW'): number[] {
  const { positive, negative } = HEMISPHERE_WORDS[hemispheres];
  const isReversed = says(heading, ...negative) && !says(heading, ...positive);
  return cells.map((cell) => {
    const value = readDegrees(cell, hemispheres);
    return isReversed ? -Math.abs(value) : value;
  });
}

/** Gives the conversion to degrees that the heading, or else the size of the numbers, calls for. */
function scaleOf(
  { heading }: Column,
  lats: number[],
  lons: number[],
  context: ReadContext,
): (value: number) => number {
  if (says(heading, 'rad', 'radians')) return toDegrees;
  if (says(heading, 'e7')) return (value) => value / 1e7;
  const values = [...lats, ...lons].filter(Boolean);
  const largest = (list: number[]): number =>
    list.reduce((max, each) => (Math.abs(each) > max ? Math.abs(each) : max), 0);
  const isLarge = lats.filter((value) => Math.abs(value) > 90).length > lats.length / 2;
  if (!isLarge) return (value) => value;

  const assume = (what: string, toDeg: (value: number) => number): typeof toDeg => {
    context.warnings.push(
      `The latitudes are too large for degrees, and were taken as ${what}; check the position.`,
    );
    return toDeg;
  };
  if (largest(lats) <= 9000 && values.every((value) => Math.abs(value) % 100 < 60)) {
    return assume('degrees and minutes', (value) => Math.trunc(value / 100) + (value % 100) / 60);
  }
  if (!values.every(Number.isInteger) || largest(lats) < 1e5) return (value) => value;
  // Garmin's FIT files have semicircles under position_lat.
  if (heading.key === 'positionlat' || says(heading, 'semicircles')) {
    return assume('semicircles', (value) => (value * 180) / 2 ** 31);
  }
  const fitsMillionths = largest(lats) <= 90e6 && largest(lons) <= 180e6;
  return fitsMillionths
    ? assume('steps of 10⁻⁶°', (value) => value / 1e6)
    : assume('steps of 10⁻⁷°', (value) => value / 1e7);
}

/**
 * The latitude comes first in a cell, unless the heading says otherwise or the cell is a WKT point.
 */
function readPairs({ heading, cells }: Column): Positions {
  const isLonFirst = /lo?ng?.*lat/i.test(heading.text.slice(0, 200));
  const pairs = cells.map((cell) => {
    const point = /^POINT ?Z? ?\((\S+) ([^\s)]+)/i.exec(cell);
    if (point) return [point[2], point[1]];
    return isLonFirst ? splitPair(cell).reverse() : splitPair(cell);
  });
  return {
    latDeg: pairs.map(([first]) => readDegrees(first, 'NS')),
    lonDeg: pairs.map(([, second]) => readDegrees(second, 'EW')),
  };
}

/** With decimal commas, a pair of numbers may have three commas. */
function splitPair(cell: string): string[] {
  const pair = cell
    .slice(0, 100)
    .replace(/[()[\]]/g, '')
    .trim();
  for (const separator of [';', /, +/, /(?<=\d[°"″]? ?[NS]),? +/i, / +/, ',']) {
    const parts = pair.split(separator);
    if (parts.length === 2) return parts;
  }
  return /^([^,]+,\d+),([^,]+,\d+)$/.exec(pair)?.slice(1) ?? ['', ''];
}

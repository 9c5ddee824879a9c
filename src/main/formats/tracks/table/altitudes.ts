/**
 * Reads a table's altitudes, with the unit and the datum that its headings state or its values
 * suggest.
 */
import { quote } from '@shared/errors';
import { quantile } from '@shared/numbers';
import {
  METRES_PER_UNIT,
  UNIT_NAMES,
  type AltitudeUnit,
  type Datum,
} from '@shared/tracks/trackOptions';
import { METRES_PER_FOOT } from '@shared/units';
import { groupsThousands, meansMissing, readNumber, type Separator } from '../../text/numbers';
import type { ReadContext } from '../context';
import type { Dialect } from './dialects';
import { isFlightLevel, statedDatum, statedUnit, type Column, type Heading } from './headings';
import type { Table } from './layout';

/** ADS-B gives altitude in steps of 25 ft. */
const ADSB_STEP_FT = 25;
/** Few aircraft fly this high in metres, but airliners pass this many feet within minutes. */
const HIGH_ALTITUDE = 16_000;
/** Few aircraft keep up this climb or descent, in metres or in feet a second. */
const MAX_CLIMB_PER_S = 150;
/** No track is this high, in metres or in feet. */
const MAX_ALTITUDE = 200_000;
const ADSB_KEYS = /^(?:icao24|squawk|verticalrate|vertrate|hexident)$/;
const UNIT_SUFFIX = /(?<=\d) ?(ft|feet|m|')$/i;

interface Clues {
  headings: Heading[];
  dialect: Dialect | undefined;
  decimalMark: Separator;
  delimiter: string;
  utcMs: number[];
  hasIntegerPositions: boolean;
}

export function readAltitudes(
  column: Column,
  clues: Clues,
  context: ReadContext,
): { altitudes: number[]; datum: Datum } {
  const { heading, cells } = column;
  const written = unitOfSuffix(cells.find((cell) => UNIT_SUFFIX.test(cell)) ?? '');
  const multiple = isFlightLevel(heading) ? 100 : 1;
  const thousands = thousandsMarkOf(column, clues, context);
  const altitudes = cells.map((cell) => {
    if (/^ground$/i.test(cell)) return 0;
    const value = multiple * readNumber(cell.replace(UNIT_SUFFIX, ''), thousands);
    const unit = unitOfSuffix(cell) ?? written;
    if (unit === written) return value;
    return unit === 'ft' ? value * METRES_PER_FOOT : value / METRES_PER_FOOT;
  });
  const unread = cells.filter((cell, row) => Number.isNaN(altitudes[row]) && !meansMissing(cell));
  if (unread.length > 0) {
    context.warnings.push(
      `${unread.length} of the altitudes, such as ${quote(unread[0])}, are not numbers, and were left out.`,
    );
  }

  const values = altitudes.filter(Boolean);
  const isAdsb = clues.headings.some(({ key }) => ADSB_KEYS.test(key));
  const isFromFeet = comesInSteps(values, ADSB_STEP_FT * METRES_PER_FOOT);
  // Someone may have converted a program's table to metres, and left its headings as they were.
  const usual =
    isFromFeet && clues.dialect?.altitudeUnit === 'ft' ? undefined : clues.dialect?.altitudeUnit;
  const areWhole = values.every(Number.isInteger);
  const isKnownRaw = clues.hasIntegerPositions && clues.dialect?.hasRawIntegers;
  context.reading.altitudeField = heading.text;
  context.reading.altitudeUnit =
    written ??
    statedUnit(heading) ??
    (areWhole && isKnownRaw ? 'mm' : usual) ??
    assumeUnit(
      heading,
      values,
      { isAdsb, isRaw: areWhole && isTooLarge(altitudes, clues) },
      context,
    );

  const isPressure = isAdsb || isFromFeet;
  const datum =
    statedDatum(heading) ??
    clues.dialect?.datum ??
    (isPressure && !/geo|gps|gnss/.test(heading.key) ? 'pressure' : 'sea-level');
  return { altitudes, datum };
}

/**
 * Gives the table's own geoid separation at each row. It comes from a column of separations, or
 * else is the ellipsoidal height minus the altitude. The result is undefined if the table has
 * neither.
 */
export function readSeparationsM(
  { altitude, separation, ellipsoidal }: Table,
  altitudes: number[],
  { options, reading }: ReadContext,
): number[] | undefined {
  const altitudeUnit = options.altitudeUnit ?? reading.altitudeUnit;
  const metresOf = ({ heading, cells }: Column): number[] => {
    const metresPerUnit = METRES_PER_UNIT[statedUnit(heading) ?? altitudeUnit];
    return cells.map((cell) => readNumber(cell.replace(UNIT_SUFFIX, '')) * metresPerUnit);
  };
  if (separation) return metresOf(separation);
  if (!ellipsoidal || ellipsoidal.heading === altitude?.heading) return undefined;
  // A program that has no ellipsoidal height writes 0.
  return metresOf(ellipsoidal).map(
    (heightM, row) => (heightM || NaN) - altitudes[row] * METRES_PER_UNIT[altitudeUnit],
  );
}

/**
 * Tells whether the altitudes are too high, or change too fast, to be in metres or in feet. A
 * rocket does climb that fast, so the rate counts only if the positions are raw integers too.
 */
function isTooLarge(altitudes: number[], { utcMs, hasIntegerPositions }: Clues): boolean {
  const sizeAt = (share: number, values: number[]): number =>
    quantile(Float64Array.from(values.filter(Number.isFinite), Math.abs), share);
  const climbsPerS = altitudes.map(
    (each, row) => (1000 * (each - altitudes[row - 1])) / (utcMs[row] - utcMs[row - 1]),
  );
  const isTooFast = hasIntegerPositions && sizeAt(0.75, climbsPerS) > MAX_CLIMB_PER_S;
  return isTooFast || sizeAt(0.5, altitudes.filter(Boolean)) > MAX_ALTITUDE;
}

function unitOfSuffix(cell: string): AltitudeUnit | undefined {
  const suffix = UNIT_SUFFIX.exec(cell.slice(-8))?.[1];
  if (suffix === undefined) return undefined;
  return /^m$/i.test(suffix) ? 'm' : 'ft';
}

/**
 * Where semicolons separate the cells, a point may group thousands even if the latitudes have a
 * decimal point.
 */
function thousandsMarkOf(
  { heading, cells }: Column,
  clues: Clues,
  context: ReadContext,
): Separator | undefined {
  const otherMark = clues.decimalMark === '.' ? ',' : '.';
  if (groupsThousands(cells, otherMark)) return otherMark;
  const marked = cells.filter((cell) => cell.includes('.'));
  const mayGroup =
    clues.delimiter === ';' &&
    groupsThousands(cells, '.') &&
    statedUnit(heading) !== 'km' &&
    marked.every((cell) => parseInt(cell) < 100);
  if (!mayGroup) return undefined;
  context.warnings.push(
    `Altitudes such as ${quote(marked[0])} under ${quote(heading.text)} were taken to be in thousands; for a fraction, write two decimals or four.`,
  );
  return '.';
}

/**
 * Tells whether over 40 % of the values are multiples of `step`. Resampling moves many values off
 * their steps, but chance puts at most one in 25 on them.
 */
function comesInSteps(values: number[], step: number): boolean {
  const onSteps = values.filter(
    (value) => Math.abs(value - step * Math.round(value / step)) < 0.011,
  );
  return new Set(onSteps).size > 1 && onSteps.length > 0.4 * values.length;
}

function assumeUnit(
  heading: Heading,
  values: number[],
  { isAdsb, isRaw }: { isAdsb: boolean; isRaw: boolean },
  context: ReadContext,
): AltitudeUnit {
  const assume = (unit: AltitudeUnit, reason: string): AltitudeUnit => {
    const text = `The altitudes under ${quote(heading.text)} ${isRaw ? 'have no unit' : 'could be in feet or metres'}, and were taken as ${UNIT_NAMES[unit]}${reason}.`;
    const other = isRaw ? 'cm' : unit === 'm' ? 'ft' : 'm';
    if (values.length > 0) context.assume('altitudeUnit', text, other);
    return unit;
  };
  if (isRaw) return assume('mm', ', as they are too large or change too fast for metres');
  if (comesInSteps(values, ADSB_STEP_FT * METRES_PER_FOOT)) {
    return assume('m', ', as they then come in steps of 25 ft');
  }
  const isVaried =
    new Set(values.filter((value) => value % (2 * ADSB_STEP_FT) === ADSB_STEP_FT)).size >= 10;
  if (comesInSteps(values, ADSB_STEP_FT) && (isAdsb || isVaried)) {
    return assume('ft', ', as they come in steps of 25');
  }
  const high = values.filter((value) => value > HIGH_ALTITUDE);
  return high.length > 0.1 * values.length
    ? assume('ft', ', as they are so high')
    : assume('m', '');
}

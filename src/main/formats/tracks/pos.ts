/**
 * RTKLIB's solution files (.pos), in each of their layouts. A row has a time, a position, the quality
 * Q, the number of satellites, six terms of the position's covariance, the age of the corrections and
 * the ratio test. A velocity and six terms of its covariance may follow.
 */
import { InputError } from '@shared/errors';
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, vector, type Vector3 } from '@shared/geodesy/vector';
import { gpsSecondsOfCalendar, utcMsAt, WEEK_S } from '@shared/time/gpsTime';
import { readMomentMs } from '@shared/time/stamps';
import { HOUR_MS } from '@shared/time/utc';
import { toDegrees, toRadians } from '@shared/units';
import { headOf, linesOf } from '../text/lines';
import { readDegrees, readNumber } from '../text/numbers';
import type { RawFix, ReadContext, ReadTracks } from './context';
import {
  covarianceOnNed,
  nedAxesAt,
  positiveOrNaN,
  STATUS_OF_RTKLIB_QUALITY,
  vectorOnNed,
  type FixDetails,
  type NedAxes,
  type NedCovariance,
} from './fixDetails';

const HEADINGS = /^% *(GPST|UTC|JST)[ \t,;|]+(latitude\(deg\)|latitude\(d'"\)|x-ecef|e-baseline)/im;
const BASE_LINE = /^% *ref pos *:(.*)/im;
const SEPARATOR = /[\s,;|]+/;
const HEAD_LENGTH = 65_536;
const JST_AHEAD_MS = 9 * HOUR_MS;
const LAST_WEEK = 9999;

/** Where each field starts, counted from the first cell after the position. */
const FIELDS = { quality: 0, satellites: 1, sigmas: 2, age: 8, ratio: 9, velocity: 10, rates: 13 };

type Position = Pick<RawFix, 'latDeg' | 'lonDeg' | 'altitude'>;

/**
 * A way of writing a position in `width` cells, with the axes of the covariance and velocity beside
 * it.
 */
interface PositionForm {
  width: number;
  read: (cells: string[]) => Position;
  axesAt: (position: Position) => NedAxes;
}

const NORTH_EAST_UP: NedAxes = [vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, -1)];

const DECIMAL_DEGREES: PositionForm = {
  width: 3,
  read: (cells) => {
    const [latDeg, lonDeg, altitude] = numbersOf(cells);
    return { latDeg, lonDeg, altitude };
  },
  axesAt: () => NORTH_EAST_UP,
};

const DEGREES_MINUTES_SECONDS: PositionForm = {
  width: 7,
  read: (cells) => ({
    latDeg: readDegrees(cells.slice(0, 3).join(' '), 'NS'),
    lonDeg: readDegrees(cells.slice(3, 6).join(' '), 'EW'),
    altitude: readNumber(cells[6]),
  }),
  axesAt: () => NORTH_EAST_UP,
};

const ECEF: PositionForm = {
  width: 3,
  read: (cells) => positionOf(vector(...numbersOf(cells))),
  axesAt: (position) => nedAxesAt(frameAt(position), (ecef) => ecef),
};

export function isPos(head: string): boolean {
  return HEADINGS.test(head);
}

export function readPos(text: string, context: ReadContext): ReadTracks {
  const head = headOf(text, HEAD_LENGTH);
  if (/height=Tokyo/i.test(head)) {
    throw new InputError(`${context.fileName} is on the Tokyo datum; write it on WGS 84`);
  }
  const fixes: RawFix[] = [];
  let baseLine = BASE_LINE.exec(head)?.[1];
  let [timeSystem, form] = formsOf(head, baseLine, context);
  for (const [content, line] of linesOf(text)) {
    if (content.startsWith('%')) {
      // Files that were joined may differ in their layouts and in their base stations.
      baseLine = BASE_LINE.exec(content)?.[1] ?? baseLine;
      if (isPos(content)) [timeSystem, form] = formsOf(content, baseLine, context);
      continue;
    }
    const [day, time, ...cells] = content.trim().split(SEPARATOR);
    // The quality follows the position, so a row without it may have been cut off inside a number.
    if (cells.length <= form.width) {
      context.skips.add('too few cells', line);
      continue;
    }
    const position = form.read(cells.slice(0, form.width));
    const fix: RawFix = { utcMs: utcMsOf(day, time, timeSystem), ...position, line };
    if (context.isSolution) {
      fix.details = detailsOf(numbersOf(cells.slice(form.width)), form.axesAt(position));
    }
    fixes.push(context.counted(fix));
  }
  context.reading.altitudeField = 'height';
  context.isFromGpsTime = true;
  const datum = /WGS84\/geodetic/i.test(head) ? 'sea-level' : 'ellipsoid';
  return { format: 'RTKLIB solution', tracks: context.trackOf('', fixes, datum) };
}

/** Fields are taken by their order, as RTKLIB takes them. Its d-m-s layout mislabels sdun as sdue. */
function detailsOf(values: number[], axes: NedAxes): FixDetails {
  const valuesAt = (first: number, count: number): number[] =>
    Array.from({ length: count }, (_, i) => values.at(first + i) ?? NaN);
  const velocityMps = valuesAt(FIELDS.velocity, 3);
  const velocityCovarianceM2ps2 = covarianceOf(valuesAt(FIELDS.rates, 6), axes);
  // RTKLIB writes zeros for a velocity that it did not estimate.
  const hasVelocity = velocityMps.some(Boolean) || velocityCovarianceM2ps2 !== undefined;
  return {
    status: STATUS_OF_RTKLIB_QUALITY[values[FIELDS.quality]],
    satellitesUsed: values[FIELDS.satellites],
    correctionAgeS: values[FIELDS.age],
    ambiguityRatio: positiveOrNaN(values[FIELDS.ratio]),
    positionCovarianceM2: covarianceOf(valuesAt(FIELDS.sigmas, 6), axes),
    velocityNedMps: hasVelocity ? vectorOnNed(vector(...velocityMps), axes) : undefined,
    velocityCovarianceM2ps2,
  };
}

/**
 * The terms are xx, yy, zz, xy, yz and zx on the layout's own axes. Each is written as the square root
 * of its magnitude, with its sign. A σ of 0 means that the covariance is not known.
 */
function covarianceOf(signedRoots: number[], axes: NedAxes): NedCovariance | undefined {
  const [xx, yy, zz, xy, yz, zx] = signedRoots.map((root) => root * Math.abs(root));
  if (!(xx > 0 && yy > 0 && zz > 0)) return undefined;
  return covarianceOnNed([vector(xx, xy, zx), vector(xy, yy, yz), vector(zx, yz, zz)], axes);
}

function formsOf(
  headings: string,
  baseLine: string | undefined,
  { fileName }: ReadContext,
): [timeSystem: string, form: PositionForm] {
  const [, timeSystem = '', firstColumn = ''] = HEADINGS.exec(headings) ?? [];
  return [timeSystem.toUpperCase(), positionFormOf(firstColumn.toLowerCase(), baseLine, fileName)];
}

function positionFormOf(
  firstColumn: string,
  baseLine: string | undefined,
  fileName: string,
): PositionForm {
  if (firstColumn === 'x-ecef') return ECEF;
  if (firstColumn === 'e-baseline') return baselineForm(baseLine, fileName);
  return firstColumn === 'latitude(deg)' ? DECIMAL_DEGREES : DEGREES_MINUTES_SECONDS;
}

/**
 * A baseline is east, north and up from the base station, whose position the header gives in
 * degrees.
 */
function baselineForm(baseLine: string | undefined, fileName: string): PositionForm {
  const cells = baseLine?.trim().split(SEPARATOR) ?? [];
  const form = [DECIMAL_DEGREES, DEGREES_MINUTES_SECONDS].find(
    ({ width }) => width === cells.length,
  );
  const base = form?.read(cells);
  if (!base || !(Math.abs(base.latDeg) <= 90)) {
    throw new InputError(
      `${fileName} has baselines, but no "ref pos" in degrees to add them to; write it as latitude and longitude, or ECEF`,
    );
  }
  const baseFrame = frameAt(base);
  const read = (baseline: string[]): Position => {
    const [eastM, northM, upM] = numbersOf(baseline);
    const offsetM = baseFrame.toEcef(vector(), vector(northM, eastM, -upM));
    return positionOf(addScaled(offsetM, baseFrame.positionEcefM, offsetM, 1));
  };
  const toBaseEnu = (ecef: Vector3): Vector3 => {
    const { x: north, y: east, z: down } = baseFrame.fromEcef(vector(), ecef);
    return vector(east, north, -down);
  };
  return { width: 3, read, axesAt: (position) => nedAxesAt(frameAt(position), toBaseEnu) };
}

/** A time is a date and a time of day, or else a week and its seconds, in the file's time system. */
function utcMsOf(day: string, time: string, timeSystem: string): number {
  const calendarS = time.includes(':')
    ? gpsSecondsOfCalendar(readMomentMs(`${day} ${time}`))
    : readNumber(day) * WEEK_S + readNumber(time);
  if (!(calendarS >= 0 && calendarS <= LAST_WEEK * WEEK_S)) return NaN;
  if (timeSystem === 'GPST') return utcMsAt(calendarS);
  const calendarMs = 1000 * (calendarS - gpsSecondsOfCalendar(0));
  return timeSystem === 'JST' ? calendarMs - JST_AHEAD_MS : calendarMs;
}

function numbersOf(cells: string[]): number[] {
  return cells.map((cell) => readNumber(cell));
}

function positionOf(ecefM: Vector3): Position {
  const { latRad, lonRad, heightM } = geodeticOf(WGS_84, ecefM);
  return { latDeg: toDegrees(latRad), lonDeg: toDegrees(lonRad), altitude: heightM };
}

function frameAt({ latDeg, lonDeg, altitude }: Position): LevelFrame {
  return new LevelFrame(WGS_84).place(toRadians(latDeg), toRadians(lonDeg), altitude);
}

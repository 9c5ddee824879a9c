/** RTKLIB's solution files, in each of their forms of time and of place. */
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

const HEADINGS = /^% *(GPST|UTC|JST)[ \t,;|]+(latitude\(deg\)|latitude\(d'"\)|x-ecef|e-baseline)/im;
const BASE_LINE = /^% *ref pos *:(.*)/im;
const SEPARATOR = /[\s,;|]+/;
const HEAD_LENGTH = 65_536;
const JST_AHEAD_MS = 9 * HOUR_MS;
const LAST_WEEK = 9999;

type Place = Pick<RawFix, 'latDeg' | 'lonDeg' | 'altitude'>;

/** A way of writing a place, in so many cells. */
interface PlaceForm {
  width: number;
  read: (cells: string[]) => Place;
}

const DECIMAL_DEGREES: PlaceForm = {
  width: 3,
  read: (cells) => {
    const [latDeg, lonDeg, altitude] = numbersOf(cells);
    return { latDeg, lonDeg, altitude };
  },
};

const DEGREES_MINUTES_SECONDS: PlaceForm = {
  width: 7,
  read: (cells) => ({
    latDeg: readDegrees(cells.slice(0, 3).join(' '), 'NS'),
    lonDeg: readDegrees(cells.slice(3, 6).join(' '), 'EW'),
    altitude: readNumber(cells[6]),
  }),
};

const ECEF: PlaceForm = { width: 3, read: (cells) => placeOf(vector(...numbersOf(cells))) };

export function isPos(head: string): boolean {
  return HEADINGS.test(head);
}

export function readPos(text: string, context: ReadContext): ReadTracks {
  const head = headOf(text, HEAD_LENGTH);
  if (/height=Tokyo/i.test(head)) {
    throw new InputError(`${context.fileName} is on the Tokyo datum; write it on WGS 84`);
  }
  const fixes: RawFix[] = [];
  let [timeSystem, form] = formsOf(head, head, context);
  for (const [content, line] of linesOf(text)) {
    // Files that were joined may differ in their forms.
    if (isPos(content)) [timeSystem, form] = formsOf(content, head, context);
    if (content.startsWith('%')) continue;
    const [day, time, ...cells] = content.trim().split(SEPARATOR);
    // A quality follows the place, so a row without one may end in mid-number.
    if (cells.length <= form.width) {
      context.skips.add('too few cells', line);
      continue;
    }
    const place = form.read(cells.slice(0, form.width));
    fixes.push(context.counted({ utcMs: utcMsOf(day, time, timeSystem), ...place, line }));
  }
  context.reading.altitudeField = 'height';
  context.isFromGpsTime = true;
  const datum = /WGS84\/geodetic/i.test(head) ? 'sea-level' : 'ellipsoid';
  return { format: 'RTKLIB solution', tracks: context.trackOf('', fixes, datum) };
}

function formsOf(
  headings: string,
  head: string,
  { fileName }: ReadContext,
): [timeSystem: string, form: PlaceForm] {
  const [, timeSystem = '', firstColumn = ''] = HEADINGS.exec(headings) ?? [];
  return [timeSystem.toUpperCase(), placeFormOf(firstColumn.toLowerCase(), head, fileName)];
}

function placeFormOf(firstColumn: string, head: string, fileName: string): PlaceForm {
  if (firstColumn === 'x-ecef') return ECEF;
  if (firstColumn === 'e-baseline') return baselineForm(head, fileName);
  return firstColumn === 'latitude(deg)' ? DECIMAL_DEGREES : DEGREES_MINUTES_SECONDS;
}

/** East, north and up from the base, which the header gives in either form of degrees. */
function baselineForm(head: string, fileName: string): PlaceForm {
  const cells = BASE_LINE.exec(head)?.[1].trim().split(SEPARATOR) ?? [];
  const form = [DECIMAL_DEGREES, DEGREES_MINUTES_SECONDS].find(
    ({ width }) => width === cells.length,
  );
  const base = form?.read(cells);
  if (!base || !(Math.abs(base.latDeg) <= 90)) {
    throw new InputError(
      `${fileName} has baselines, but no "ref pos" in degrees to add them to; write it as latitude and longitude, or ECEF`,
    );
  }
  const frame = new LevelFrame(WGS_84);
  frame.place(toRadians(base.latDeg), toRadians(base.lonDeg), base.altitude);
  const read = (baseline: string[]): Place => {
    const [eastM, northM, upM] = numbersOf(baseline);
    const offsetM = frame.toEcef(vector(), vector(northM, eastM, -upM));
    return placeOf(addScaled(offsetM, frame.positionEcefM, offsetM, 1));
  };
  return { width: 3, read };
}

/** From a date and a time of day, or a week and its seconds, on the time system's own calendar. */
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

function placeOf(ecefM: Vector3): Place {
  const { latRad, lonRad, heightM } = geodeticOf(WGS_84, ecefM);
  return { latDeg: toDegrees(latRad), lonDeg: toDegrees(lonRad), altitude: heightM };
}

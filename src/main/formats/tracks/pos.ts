/** RTKLIB's solution files, with latitude and longitude or with ECEF. */
import { InputError } from '@shared/errors';
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { vector } from '@shared/geodesy/vector';
import { gpsSecondsOfCalendar, utcMsAt, WEEK_S } from '@shared/time/gpsTime';
import { readMomentMs } from '@shared/time/stamps';
import { toDegrees } from '@shared/units';
import { linesOf } from '../text/lines';
import { readNumber } from '../text/numbers';
import type { RawFix, ReadContext, ReadTracks } from './context';

const HEADINGS = /^% +(GPST|UTC|JST)[ ,]+(latitude\(deg\)|latitude\(d'"\)|x-ecef|e-baseline)/im;
const JST_AHEAD_MS = 9 * 3_600_000;

export function isPos(head: string): boolean {
  return HEADINGS.test(head);
}

export function readPos(text: string, context: ReadContext): ReadTracks {
  const [, timeSystem = '', firstColumn = ''] = HEADINGS.exec(text) ?? [];
  if (!/deg|ecef/i.test(firstColumn)) {
    throw new InputError(
      `${context.fileName} is from RTKLIB, but not in decimal degrees or ECEF; write it in one of those`,
    );
  }
  const fixes: RawFix[] = [];
  for (const [content, line] of linesOf(text)) {
    if (content.startsWith('%') || content.trim() === '') continue;
    const [day, time = '', ...rest] = content.trim().split(/[\s,]+/);
    // Every row has a quality after its place, so one without was cut off.
    const [first, second, third] =
      rest.length > 3 ? rest.map((cell) => readNumber(cell)) : [NaN, NaN, NaN];
    const calendarS = day.includes('/')
      ? gpsSecondsOfCalendar(readMomentMs(`${day} ${time}`))
      : readNumber(day) * WEEK_S + readNumber(time);
    const calendarMs = 1000 * (calendarS - gpsSecondsOfCalendar(0));
    const utcMs = /GPST/i.test(timeSystem)
      ? utcMsAt(calendarS)
      : calendarMs - (/JST/i.test(timeSystem) ? JST_AHEAD_MS : 0);
    const place = /ecef/i.test(firstColumn)
      ? placeOf(first, second, third)
      : { latDeg: first, lonDeg: second, altitude: third };
    fixes.push(context.counted({ utcMs: Math.abs(utcMs) < 7e12 ? utcMs : NaN, ...place, line }));
  }
  context.reading.altitudeField = 'height';
  const datum = /WGS84\/geodetic/.test(text.slice(0, 10_000)) ? 'sea-level' : 'ellipsoid';
  return { format: 'RTKLIB solution', tracks: context.trackOf('', fixes, datum) };
}

function placeOf(xM: number, yM: number, zM: number): Omit<RawFix, 'utcMs'> {
  const { latRad, lonRad, heightM } = geodeticOf(WGS_84, vector(xM, yM, zM));
  return { latDeg: toDegrees(latRad), lonDeg: toDegrees(lonRad), altitude: heightM };
}

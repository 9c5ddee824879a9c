/** RINEX's dates, and the time systems that they may be in. */
import { gpsSecondsAt, gpsSecondsOfCalendar } from '@shared/time/gpsTime';
import { fullYear, midnightMs, timeOfDayMs } from '@shared/time/stamps';

const DATE = /^ *(\d+) +(\d+) +(\d+) +(\d+) +(\d+) +(\d*\.?\d*) *$/;
const BEIDOU_BEHIND_GPS_S = 14;

/**
 * The GPS time of a year, month, day, hour, minute and second, parted by spaces; NaN if it is not that.
 * GLONASS's times are given in UTC, and those of Galileo, QZSS and NavIC keep step with GPS.
 */
export function readGpsS(text: string, timeSystem = 'GPS'): number {
  const match = DATE.exec(text.replace(',', '.'));
  if (!match) return NaN;
  const [, year, month, day, hours, minutes, seconds] = match.map(Number);
  const minuteMs =
    midnightMs({ year: fullYear(year), month, day }) + timeOfDayMs(hours, minutes, 0);
  const isUtc = timeSystem === 'GLO' || timeSystem === 'UTC';
  const minuteS = isUtc ? gpsSecondsAt(minuteMs) : gpsSecondsOfCalendar(minuteMs);
  const behindS = timeSystem === 'BDT' ? BEIDOU_BEHIND_GPS_S : 0;
  return minuteS >= 0 && seconds < 61 ? minuteS + behindS + seconds : NaN;
}

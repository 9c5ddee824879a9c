/** The fixed columns of RINEX 3.04. */
import { gpsSecondsOfCalendar } from '@shared/time/gpsTime';

const LABEL_COLUMN = 60;
const TICKS_PER_SECOND = 1e7;

export function headerLine(content: string, label: string): string {
  return content.padEnd(LABEL_COLUMN) + label;
}

/** What both files start with. `createdAt` is in ISO 8601. */
export function openingLines(fileType: string, createdAt: string, comments: string[]): string[] {
  const date = createdAt.slice(0, 19).replace(/[-:]/g, '').replace('T', ' ');
  const wrapped = comments.flatMap((comment) => comment.match(/\S.{0,58}(?= |$)/g) ?? []);
  return [
    headerLine(`${'     3.04'.padEnd(20)}${fileType.padEnd(20)}G: GPS`, 'RINEX VERSION / TYPE'),
    headerLine(`${'Pelorus'.padEnd(40)}${date} UTC`, 'PGM / RUN BY / DATE'),
    ...wrapped.map((line) => headerLine(line, 'COMMENT')),
  ];
}

/** Fortran's Fw.d. */
export function decimal(value: number, width: number, decimals: number): string {
  return value.toFixed(decimals).padStart(width);
}

/** Fortran's Ew.d, with two digits of exponent. */
export function scientific(value: number, width: number, decimals: number): string {
  const digits = value.toExponential(decimals).toUpperCase();
  return digits.replace(/(?<=E[+-])\d$/, '0$&').padStart(width);
}

export interface CalendarTime {
  /** Year, month, day, hour and minute, of two digits or more. */
  parts: string[];
  secondsS: number;
}

/** On GPS's calendar. The two are kept apart, as their sum would not hold a tenth of a microsecond. */
export function calendarTimeOf(startGpsS: number, laterS = 0): CalendarTime {
  const startMinutes = Math.floor(startGpsS / 60);
  const ticks = Math.round((startGpsS - 60 * startMinutes + laterS) * TICKS_PER_SECOND);
  const minutes = Math.floor(ticks / (60 * TICKS_PER_SECOND));
  const calendarS = 60 * (startMinutes + minutes) - gpsSecondsOfCalendar(0);
  return {
    parts: new Date(1000 * calendarS).toISOString().slice(0, 16).split(/[-T:]/),
    secondsS: (ticks - 60 * TICKS_PER_SECOND * minutes) / TICKS_PER_SECOND,
  };
}

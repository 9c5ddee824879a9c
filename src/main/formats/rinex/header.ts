import { InputError } from '@shared/errors';
import { gpsSecondsOfCalendar } from '@shared/time/gpsTime';
import { fullYear, midnightMs, timeOfDayMs } from '@shared/time/stamps';
import { readNumber } from '../text/numbers';

const VERSION_LINE = /^ *(\d)(?:\.\d*)? +(\w)[^\r\n]*RINEX VERSION/im;

export function isRinex(head: string): boolean {
  return /RINEX VERSION *\/ *TYPE/i.test(head.slice(0, 1000));
}

export function kindOfRinex(
  text: string,
  fileName: string,
): { version: number; isNavigation: boolean } {
  const [, digit = '', type = ''] = VERSION_LINE.exec(text.slice(0, 1000)) ?? [];
  const version = Number(digit);
  if (!/[NO]/i.test(type) || version < 2 || version > 4) {
    throw new InputError(
      `${fileName} is RINEX, but not observations or GPS or mixed navigation, of version 2, 3 or 4`,
    );
  }
  return { version, isNavigation: /N/i.test(type) };
}

/** Labels are found by their words: accented letters and careless writers move them from column 61. */
export function hasLabel(line: string, label: RegExp): boolean {
  return label.test(line.slice(50)) && !/COMMENT\s*$/i.test(line);
}

export function isEndOfHeader(line: string): boolean {
  return /END OF HEADER\s*$/i.test(line);
}

export function unendedHeader(fileName: string): InputError {
  return new InputError(`${fileName} has no END OF HEADER; it may be cut off`);
}

export function readFortran(text: string): number {
  return readNumber(text.trim().replace(/d/i, 'e'));
}

/** A year, month, day, hour, minute and second, parted by spaces. NaN if it is not that. */
export function readCalendarS(text: string): number {
  const [year, month, day, hours, minutes, seconds] = text.trim().split(/ +/).map(Number);
  const minuteS = gpsSecondsOfCalendar(
    midnightMs({ year: fullYear(year), month, day }) + timeOfDayMs(hours, minutes, 0),
  );
  return seconds < 61 ? minuteS + seconds : NaN;
}

/** Brings the ways in which tables write a time of day to one that `readStamp` knows. */
import { quote } from '@shared/errors';
import { readStamp } from '@shared/time/stamps';
import type { ReadContext } from '../context';
import type { Column, Table } from './columns';
import { unitMsOf } from './counts';

const CLOCK_DIGITS = /^([01]\d|2[0-3])([0-5]\d)([0-5]\d(?:[.,]\d+)?)$/;
/** What a spreadsheet leaves of a time that has a fraction of a second. */
const MINUTES_AND_SECONDS = /^\d\d:\d\d[.,]\d+$/;
const HOURS_OR_MINUTES = /^\d\d?:\d\d$/;

/** Undefined for a column of plain numbers. */
export function asStamps(
  column: Column,
  hasDates: boolean,
  context: ReadContext,
): Column | undefined {
  const { heading, cells } = column;
  const filled = cells.filter(Boolean);
  const all = (pattern: RegExp): boolean =>
    filled.length > 0 && filled.every((cell) => pattern.test(cell));
  if (all(MINUTES_AND_SECONDS)) {
    context.warnings.push(
      `The times under ${quote(heading.text)} have lost their hours, and were counted from midnight.`,
    );
    return { heading, cells: withHours(cells) };
  }
  if (all(HOURS_OR_MINUTES) && !hasDates) {
    context.warnings.push(
      `The times under ${quote(heading.text)} were taken as hours and minutes; write minutes and seconds as 0:MM:SS.`,
    );
  }
  if (
    filled.some((cell) => cell.includes(':')) ||
    filled.slice(0, 100).some((cell) => readStamp(cell)?.timeOfDayMs !== undefined)
  ) {
    return column;
  }
  if (unitMsOf(heading) !== undefined || !isClockDigits(filled, hasDates)) return undefined;
  return { heading, cells: cells.map((cell) => padded(cell).replace(CLOCK_DIGITS, '$1:$2:$3')) };
}

function padded(cell: string): string {
  return cell.replace(/^\d+/, (digits) => digits.padStart(6, '0'));
}

/** HHMMSS, which a count of seconds would not stay over a whole minute. */
function isClockDigits(cells: string[], hasDates: boolean): boolean {
  const hasSixDigits = cells.every((cell) => /^\d{6}(?!\d)/.test(cell));
  return (
    (hasDates || hasSixDigits) &&
    cells.length > 0 &&
    cells.every((cell) => CLOCK_DIGITS.test(padded(cell)))
  );
}

/** An hour has passed wherever the minutes start again. */
function withHours(cells: string[]): string[] {
  let [hours, lastMinutes] = [0, 0];
  return cells.map((cell) => {
    if (cell === '') return cell;
    if (parseInt(cell) < lastMinutes - 30) hours++;
    lastMinutes = parseInt(cell);
    return `${hours % 24}:${cell}`;
  });
}

/** A column each for the year, month, day, hour, minute and second. */
export function joinedParts({ year, month, day, hour, minute, second }: Table): Column | undefined {
  if (!year || !month || !day || !hour || !minute) return undefined;
  const two = (column: Column | undefined, row: number): string =>
    (column?.cells[row] ?? '0').replace(/^\d(?!\d)/, '0$&');
  const cells = year.cells.map((each, row) => {
    const date = `${each.padStart(4, '20')}-${two(month, row)}-${two(day, row)}`;
    return `${date} ${two(hour, row)}:${two(minute, row)}:${two(second, row)}`;
  });
  return { heading: hour.heading, cells };
}

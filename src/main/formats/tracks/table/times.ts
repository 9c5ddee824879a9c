/** Reads the times of a table's rows, and converts them to UTC. */
import { quote } from '@shared/errors';
import { gpsSecondsOfCalendar, utcMsAt } from '@shared/time/gpsTime';
import { nearestWithTime, readStamp } from '@shared/time/stamps';
import { fixedOffsetMs, meaningsOf } from '@shared/time/timeZones';
import { DAY_MS } from '@shared/time/utc';
import type { DateOrder } from '@shared/tracks/trackOptions';
import type { ReadContext } from '../context';
import { orderOfDates, TimeReader } from '../timeReader';
import type { Dialect } from './dialects';
import { says, zoneOf, type Column, type Heading } from './headings';
import type { Table } from './layout';
import {
  dateText,
  readNumericTimes,
  readGpsWeeks,
  readSecondsOfWeek,
  refined,
  unitMsOf,
} from './numericTimes';

interface TimeClues {
  likelyOrder: DateOrder;
  dialect: Dialect | undefined;
}

/**
 * The time is NaN for a row in which it cannot be read, and for every row of a table without times.
 */
export function readTimes(
  table: Table,
  { likelyOrder, dialect }: TimeClues,
  context: ReadContext,
): number[] {
  const { gpsWeek, gpsSeconds, elapsed } = table;
  const main = joinedParts(table) ?? table.time ?? table.date;
  const mayUseWeeks = gpsWeek && gpsSeconds && context.options.columns?.time === undefined;
  // Pelorus writes GPS time with more decimals than UTC.
  const areWeeksFiner =
    context.isSolution && dialect?.name === 'Pelorus' && gpsWeek?.cells.every(Boolean);
  const hasDatedStamps = (): boolean =>
    main?.cells.some((cell) => cell.includes(':') && readStamp(cell)?.date) ?? false;
  if (mayUseWeeks && (areWeeksFiner || !hasDatedStamps())) {
    context.isFromGpsTime = true;
    return readGpsWeeks(gpsWeek, gpsSeconds);
  }
  if (!main && gpsSeconds && context.runGpsS !== undefined) {
    context.isFromGpsTime = true;
    return readSecondsOfWeek(gpsSeconds, context.runGpsS, context);
  }
  if (!main) return table.lines.map(() => NaN);

  const date = table.date?.heading === main.heading ? undefined : table.date;
  const reader = readerFor(main, date, likelyOrder, context);
  const stamps = asStamps(main, date !== undefined, context);
  if (!stamps) return readNumericTimes({ main, date, dialect }, reader, context);
  const offsets = context.options.timeZone === undefined ? table.offset : undefined;
  const writtenMs = readStamps(stamps, date, offsets, reader, context);
  context.isFromGpsTime = isGpsTime(main.heading, context);
  const utcMs = context.isFromGpsTime
    ? writtenMs.map((calendarMs) => utcMsAt(gpsSecondsOfCalendar(calendarMs)))
    : writtenMs;
  return elapsed && elapsed.heading !== main.heading ? refined(utcMs, elapsed) : utcMs;
}

/**
 * Loggers write UTC under "GPS time", so only RTKLIB's "GPST" is taken to mean the GPS time scale.
 */
function isGpsTime(heading: Heading, { options }: ReadContext): boolean {
  return says(heading, 'gpst') && options.timeZone === undefined;
}

function readerFor(
  main: Column,
  date: Column | undefined,
  likelyOrder: DateOrder,
  context: ReadContext,
): TimeReader {
  const days = [
    ...new Set(
      (date ?? main).cells.map((cell) => dateText(cell.replace(/[T ]\d\d?:.*/, ''), context)),
    ),
  ];
  const hasDotsOrDashes = days.some((each) => /^\d+[.-]\d+[.-]/.test(each));
  return new TimeReader(context, {
    zone: isGpsTime(main.heading, context) ? 'UTC' : zoneOf(main.heading),
    ambiguousZone: main.heading.words.find(meaningsOf),
    provenOrder: orderOfDates(days.flatMap((each) => readStamp(each)?.date ?? [])),
    likelyOrder: hasDotsOrDashes ? 'dmy' : likelyOrder,
  });
}

function readStamps(
  stamps: Column,
  dates: Column | undefined,
  offsets: Column | undefined,
  reader: TimeReader,
  context: ReadContext,
): number[] {
  const hasOwnDates = stamps.cells.slice(0, 100).some((cell) => readStamp(cell)?.date);
  const date = hasOwnDates ? undefined : dates;
  const isUtc = zoneOf(stamps.heading) === 'UTC';
  const isDateLocal = date !== undefined && !says(date.heading, 'utc', 'gmt');
  return stamps.cells.map((cell, row) => {
    if (date?.cells[row] === '') return NaN;
    const text = date ? `${dateText(date.cells[row], context)} ${cell}` : cell;
    const offsetMs = fixedOffsetMs(offsets?.cells[row] ?? '');
    if (!isUtc || Number.isNaN(offsetMs)) return reader.read(text, offsetMs);
    const asUtcMs = reader.read(text, 0);
    return isDateLocal ? onLocalDay(asUtcMs, offsetMs) : asUtcMs;
  });
}

/**
 * If the time is in UTC but the date is local, the result is the moment whose local time is on that
 * date.
 */
function onLocalDay(asUtcMs: number, offsetMs: number): number {
  const noonMs = DAY_MS * (Math.floor(asUtcMs / DAY_MS) + 0.5);
  return nearestWithTime(asUtcMs + offsetMs, noonMs) - offsetMs;
}

const CLOCK_DIGITS = /^([01]\d|2[0-3])([0-5]\d)([0-5]\d(?:[.,]\d+)?)$/;
/** A spreadsheet saves a time that has a fraction of a second in this form, without its hours. */
const MINUTES_AND_SECONDS = /^\d\d:\d\d[.,]\d+$/;
const HOURS_OR_MINUTES = /^\d\d?:\d\d$/;

/**
 * Rewrites the cells in a form that `readStamp` knows. The result is undefined for a column of
 * plain numbers.
 */
function asStamps(column: Column, hasDates: boolean, context: ReadContext): Column | undefined {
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

/** Tells HHMMSS from a count of seconds, whose last two digits would pass 59 within a minute. */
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

/**
 * Joins separate columns for the year, month, day, hour, minute and second into one of time stamps.
 */
function joinedParts({ year, month, day, hour, minute, second }: Table): Column | undefined {
  if (!year || !month || !day || !hour || !minute) return undefined;
  const two = (column: Column | undefined, row: number): string =>
    (column?.cells[row] ?? '0').replace(/^\d(?!\d)/, '0$&');
  const cells = year.cells.map((each, row) => {
    const date = `${each.padStart(4, '20')}-${two(month, row)}-${two(day, row)}`;
    return `${date} ${two(hour, row)}:${two(minute, row)}:${two(second, row)}`;
  });
  return { heading: hour.heading, cells };
}

/** The times of a table's rows, in UTC. */
import { InputError, quote } from '@shared/errors';
import { quantile } from '@shared/numbers';
import { utcMsAt, WEEK_S } from '@shared/time/gpsTime';
import { DAY_MS, isoTime } from '@shared/time/utc';
import type { DateOrder } from '@shared/tracks/trackOptions';
import { groupsThousands, readNumber } from '../../text/numbers';
import { nearestWithTime, readStamp } from '@shared/time/stamps';
import { fixedOffsetMs } from '@shared/time/timeZones';
import type { ReadContext } from '../context';
import { firstDayMs, orderOfDates, TimeReader, unixMs } from '../timeReader';
import type { Column, Table } from './columns';
import { says, type Heading } from './headings';

/** Spreadsheets count days from here. These are the days from 1954 to 2119. */
const SERIAL_START_MS = Date.UTC(1899, 11, 30);
const SERIAL_DAYS = [20_000, 80_000];
const CLOCK_DIGITS = /^([01]?\d|2[0-3])([0-5]\d)([0-5]\d(?:[.,]\d+)?)$/;

/** NaN for each row of a table that has no times. */
export function readTimes(table: Table, likelyOrder: DateOrder, context: ReadContext): number[] {
  const { gpsWeek, gpsSeconds, elapsed } = table;
  const main = table.time ?? table.date;
  const hasGpsTime = gpsWeek && gpsSeconds && context.options.columns?.time === undefined;
  if (hasGpsTime && !main?.cells.some((cell) => readStamp(cell)?.date)) {
    const weeks = numbersOf(gpsWeek);
    return numbersOf(gpsSeconds).map((seconds, row) =>
      weeks[row] >= 0 && weeks[row] < 10_000 && Math.abs(seconds) < 2 * WEEK_S
        ? utcMsAt(weeks[row] * WEEK_S + seconds)
        : NaN,
    );
  }
  if (!main) return table.lines.map(() => NaN);

  const utcMs = readColumn(main, table, likelyOrder, context);
  const first = main.cells.findIndex(Boolean);
  if (first >= 0 && utcMs.every(Number.isNaN)) {
    throw new InputError(
      `${context.fileName}, line ${table.lines[first]}: ${quote(main.cells[first])} under ${quote(main.heading.text)} ` +
        'is not a time; give --column time=HEADING, or time=none for a route',
    );
  }
  return elapsed && elapsed.heading !== main.heading ? refined(utcMs, elapsed) : utcMs;
}

function readColumn(
  main: Column,
  table: Table,
  likelyOrder: DateOrder,
  context: ReadContext,
): number[] {
  const date = table.date?.heading === main.heading ? undefined : table.date;
  const dates = [...new Set((date ?? main).cells.map((cell) => cell.replace(/[T ]\d\d?:.*/, '')))];
  const isUtc = says(main.heading, 'utc', 'gmt', 'zulu', 'z');
  const reader = new TimeReader(context, {
    isUtc,
    provenOrder: orderOfDates(dates.flatMap((each) => readStamp(each)?.date ?? [])),
    likelyOrder: dates.some((each) => /^\d+[.-]\d+[.-]/.test(each)) ? 'dmy' : likelyOrder,
  });

  const isClock =
    date !== undefined &&
    main.cells.every((cell) => cell === '' || CLOCK_DIGITS.test(cell.padStart(6, '0')));
  const cells = isClock
    ? main.cells.map((cell) =>
        cell.replace(/^\d+/, (digits) => digits.padStart(6, '0')).replace(CLOCK_DIGITS, '$1:$2:$3'),
      )
    : main.cells;
  const stamps = cells.slice(0, 100).filter((cell) => readStamp(cell)?.timeOfDayMs !== undefined);
  if (stamps.length === 0 && !cells.some((cell) => cell.includes(':')))
    return readCounts(main, date, reader, context);

  const hasOwnDate = stamps.some((cell) => readStamp(cell)?.date);
  return cells.map((cell, row) => {
    const text = date && !hasOwnDate ? `${dateText(date.cells[row])} ${cell}` : cell;
    const offsetMs =
      context.options.timeZone === undefined ? fixedOffsetMs(table.offset?.cells[row] ?? '') : NaN;
    if (date?.cells[row] === '' && !hasOwnDate) return NaN;
    if (!isUtc || Number.isNaN(offsetMs)) return reader.read(text, offsetMs);
    // A time in UTC beside a local date: the day is that in which the local time falls.
    const asUtcMs = reader.read(text, 0);
    const noonMs = DAY_MS * (Math.floor(asUtcMs / DAY_MS) + 0.5);
    const isDateLocal = date !== undefined && !hasOwnDate && !says(date.heading, 'utc', 'gmt');
    return isDateLocal ? nearestWithTime(asUtcMs + offsetMs, noonMs) - offsetMs : asUtcMs;
  });
}

/** Unix times, a spreadsheet's days, or the time since a start. */
function readCounts(
  main: Column,
  date: Column | undefined,
  reader: TimeReader,
  context: ReadContext,
): number[] {
  const values = numbersOf(main);
  const valid = Float64Array.from(values.filter((value) => !Number.isNaN(value)));
  const middle = quantile(valid, 0.5);
  if (valid.length === 0) return values;
  if (unixMs(middle) > 0 && !(middle < 1e11 && unitMsOf(main.heading) < 1000))
    return values.map(unixMs);

  const spanDays = quantile(valid, 0.95) - quantile(valid, 0.05);
  const isSerial =
    middle > SERIAL_DAYS[0] &&
    middle < SERIAL_DAYS[1] &&
    spanDays < Math.min(2, 0.02 * valid.length);
  const inRange = (ms: number): number => (Math.abs(ms) < 7e12 ? ms : NaN);
  if (isSerial)
    return values.map((days) =>
      reader.fromLocal(inRange(Math.round(SERIAL_START_MS + days * DAY_MS))),
    );

  const unitMs = unitMsOf(main.heading);
  const written = readStamp(dateText(date?.cells.find(Boolean) ?? ''))?.date;
  const dayMs = written ? reader.dayMs(written) : firstDayMs(context);
  if (!says(main.heading, 's', 'sec', 'secs', 'seconds') && unitMs === 1000) {
    context.warnings.push(
      `The times under ${quote(main.heading.text)} have no unit, and were taken as seconds; a heading that ends in "(ms)" makes them milliseconds.`,
    );
  }
  return values.map((value) => inRange(dayMs + value * unitMs));
}

function unitMsOf(heading: Heading): number {
  if (says(heading, 'us', 'usec', 'microseconds')) return 0.001;
  if (says(heading, 'min', 'minutes')) return 60_000;
  return says(heading, 'ms', 'msec', 'millisecond', 'milliseconds') ? 1 : 1000;
}

function numbersOf({ heading, cells }: Column): number[] {
  // In seconds, one mark before three digits is far more likely to give a fraction than thousands.
  const mayGroup = unitMsOf(heading) < 1000 || cells.some((cell) => /[.,].*[.,]/.test(cell));
  const thousands = ([',', '.'] as const).find((mark) => mayGroup && groupsThousands(cells, mark));
  return cells.map((cell) => readNumber(cell, thousands));
}

/** A date cell without the midnight that a spreadsheet adds, or from the day count that it shows. */
function dateText(cell: string): string {
  if (!/^[2-7]\d{4}(?:[.,]0*)?$/.test(cell))
    return cell.replace(/[T ](?:00?:00|12:00:00 AM).*/i, '');
  return isoTime(SERIAL_START_MS + parseInt(cell) * DAY_MS).slice(0, 10);
}

/** Where stamps are too coarse to tell rows apart, a running time beside them does, if it keeps in step. */
function refined(utcMs: number[], elapsed: Column): number[] {
  const repeats = utcMs.filter((ms, row) => ms === utcMs[row - 1]).length;
  if (repeats < utcMs.length / 3) return utcMs;
  const unitMs = unitMsOf(elapsed.heading);
  const elapsedMs = numbersOf(elapsed).map((value) => value * unitMs);
  const first = utcMs.findIndex((ms, row) => !Number.isNaN(ms + elapsedMs[row]));
  const fine = elapsedMs.map((ms) => utcMs[first] + ms - elapsedMs[first]);
  const keepsStep = first >= 0 && !fine.some((ms, row) => Math.abs(ms - utcMs[row]) > 61_000);
  return keepsStep ? fine : utcMs;
}

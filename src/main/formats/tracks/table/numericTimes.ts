/** Reads times that a table gives as plain numbers. */
import { quote } from '@shared/errors';
import { quantile } from '@shared/numbers';
import { gpsSecondsAt, utcMsAt, WEEK_S } from '@shared/time/gpsTime';
import { readStamp } from '@shared/time/stamps';
import { believableMs, DAY_MS, HOUR_MS, utcDate } from '@shared/time/utc';
import { groupsThousands, readNumber } from '../../text/numbers';
import type { ReadContext } from '../context';
import { firstDayMs, unixMs, type TimeReader } from '../timeReader';
import type { Dialect } from './dialects';
import { says, type Column, type Heading } from './headings';

/** A spreadsheet counts the days from 1954 to 2119 with numbers in this range. */
const SERIAL_DAYS = [20_000, 80_000];

/** Garmin's FIT format counts seconds from here. */
const FIT_START_MS = Date.UTC(1989, 11, 31);

const UNITS_MS: [words: string[], unitMs: number][] = [
  [['us', 'usec', 'microseconds'], 0.001],
  [['ms', 'gms', 'msec', 'millisecond', 'milliseconds'], 1],
  [['s', 'sec', 'secs', 'seconds'], 1000],
  [['min', 'minutes'], 60_000],
  [['h', 'hr', 'hours'], HOUR_MS],
];

export function unitMsOf(heading: Heading): number | undefined {
  return UNITS_MS.find(([words]) => says(heading, ...words))?.[1];
}

function numbersOf({ heading, cells }: Column): number[] {
  // In seconds, one mark before three digits is far more likely to give a fraction than thousands.
  const mayGroup =
    (unitMsOf(heading) ?? 1000) < 1000 || cells.some((cell) => /[.,].*[.,]/.test(cell));
  const thousands = ([',', '.'] as const).find((mark) => mayGroup && groupsThousands(cells, mark));
  return cells.map((cell) => readNumber(cell, thousands));
}

function millisecondsOf(column: Column): number[] {
  const unitMs = unitMsOf(column.heading) ?? 1000;
  return numbersOf(column).map((value) => value * unitMs);
}

/**
 * Normalises a date cell, which may be a count of days, six digits, or a date with a spreadsheet's
 * midnight.
 */
export function dateText(cell: string, { serialStartMs }: ReadContext): string {
  if (/^[2-7]\d{4}(?:[.,]0*)?$/.test(cell)) {
    return utcDate(serialStartMs + parseInt(cell) * DAY_MS);
  }
  return cell
    .replace(/^(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/[T ](?:00?:00|12:00:00 AM).*/i, '');
}

export function readGpsWeeks(weekColumn: Column, secondsColumn: Column): number[] {
  const weeks = numbersOf(weekColumn);
  return millisecondsOf(secondsColumn).map((ms, row) =>
    believableMs(utcMsAt(weeks[row] * WEEK_S + ms / 1000)),
  );
}

/** Seconds of week without a week are put in the week that brings them nearest to `nearGpsS`. */
export function readSecondsOfWeek(
  column: Column,
  nearGpsS: number,
  context: ReadContext,
): number[] {
  context.warnings.push(
    `The times under ${quote(column.heading.text)} have no GPS week, and were put in that of the run.`,
  );
  return millisecondsOf(column).map((ms) => {
    const week = Math.round((nearGpsS - ms / 1000) / WEEK_S);
    return ms >= 0 && ms <= 1000 * WEEK_S ? utcMsAt(week * WEEK_S + ms / 1000) : NaN;
  });
}

/**
 * Tells Unix, GPS and FIT time, a spreadsheet's days and elapsed time apart by their size and
 * heading.
 */
export function readNumericTimes(
  { main, date, dialect }: { main: Column; date?: Column; dialect?: Dialect },
  reader: TimeReader,
  context: ReadContext,
): number[] {
  const values = numbersOf(main);
  const valid = Float64Array.from(values.filter((value) => !Number.isNaN(value)));
  if (valid.length === 0) return values;
  const middle = quantile(valid, 0.5);
  const unitMs = unitMsOf(main.heading);
  const subject = `The times under ${quote(main.heading.text)}`;

  const isTooSmallForItsUnit = unitMs !== undefined && middle * unitMs < 1e11;
  if (unixMs(middle) > 0 && !isTooSmallForItsUnit) {
    // A converter may have changed FIT times to Unix times, which would be in the future if counted
    // from 1989.
    const isFit = dialect?.hasFitTimes ?? says(main.heading, 'fit', 'garmin');
    if (isFit && FIT_START_MS + unixMs(middle) < Date.now()) {
      context.warnings.push(`${subject} were taken as FIT time, which counts from 1989-12-31.`);
      return values.map((value) => FIT_START_MS + unixMs(value));
    }
    if (!says(main.heading, 'gps', 'gpst')) return values.map(unixMs);
    // The Unix time of a flight in the last ten years would be in the future if it were counted
    // from 1980.
    const isFrom1980 = unixMs(middle) / 1000 < gpsSecondsAt(Date.now());
    context.isFromGpsTime = isFrom1980;
    const outcome = isFrom1980
      ? 'GPS time since 1980; under the heading "time" they are Unix time'
      : 'Unix time';
    context.warnings.push(`${subject} were taken as ${outcome}.`);
    return values.map((value) => (isFrom1980 ? utcMsAt(unixMs(value) / 1000) : unixMs(value)));
  }

  const spanDays = quantile(valid, 0.95) - quantile(valid, 0.05);
  const isSerial =
    middle > SERIAL_DAYS[0] &&
    middle < SERIAL_DAYS[1] &&
    spanDays < Math.min(2, 0.005 * valid.length);
  if (isSerial && unitMs === undefined) {
    return values.map((days) =>
      reader.fromLocal(believableMs(Math.round(context.serialStartMs + days * DAY_MS))),
    );
  }

  const written = readStamp(dateText(date?.cells.find(Boolean) ?? '', context))?.date;
  const dayMs = written ? reader.dayMs(written) : firstDayMs(context);
  context.hasElapsedTimes = !written && context.options.date === undefined;
  if (unitMs === undefined) {
    context.warnings.push(
      `${subject} have no unit, and were taken as seconds; end the heading with "(ms)", "(min)" or "(h)" for another.`,
    );
  }
  return millisecondsOf(main).map((ms) => believableMs(dayMs + ms));
}

/**
 * If the time stamps are too coarse to tell rows apart, a column of elapsed time that agrees with
 * them refines them.
 */
export function refined(utcMs: number[], elapsed: Column): number[] {
  const repeats = utcMs.filter((ms, row) => ms === utcMs[row - 1]).length;
  if (repeats < utcMs.length / 3) return utcMs;
  const elapsedMs = millisecondsOf(elapsed);
  const first = utcMs.findIndex((ms, row) => !Number.isNaN(ms + elapsedMs[row]));
  const fine = elapsedMs.map((ms) => utcMs[first] + ms - elapsedMs[first]);
  const keepsStep = first >= 0 && !fine.some((ms, row) => Math.abs(ms - utcMs[row]) > 61_000);
  return keepsStep ? fine : utcMs;
}

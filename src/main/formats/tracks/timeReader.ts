/**
 * Converts the times of a track file to UTC, whatever their spelling, zone and order of day and
 * month.
 */
import { InputError } from '@shared/errors';
import {
  fullYear,
  midnightMs,
  nearestWithTime,
  readStamp,
  type WrittenDate,
} from '@shared/time/stamps';
import { fixedOffsetMs, meaningsOf, zoneConverter } from '@shared/time/timeZones';
import { DAY_MS, NOMINAL_START_MS, utcDate } from '@shared/time/utc';
import { DATE_ORDERS, type DateOrder } from '@shared/tracks/trackOptions';
import { readNumber } from '../text/numbers';
import type { ReadContext } from './context';

/**
 * Unix time in seconds is in this range from 1973 to 2191. Each finer unit makes it 1000 times as
 * large.
 */
const UNIX_S = [1e8, 7e9];
const UNIX_UNITS_PER_S = [1, 1e3, 1e6, 1e9];

export function unixMs(value: number): number {
  const perS = UNIX_UNITS_PER_S.find(
    (each) => value >= UNIX_S[0] * each && value < UNIX_S[1] * each,
  );
  return perS === undefined ? NaN : value * (1000 / perS);
}

/** Gives the midnight that starts a log whose times have no date. */
export function firstDayMs(context: ReadContext): number {
  const date = context.options.date ?? utcDate(NOMINAL_START_MS);
  context.reading.date = date;
  context.assume('date', `The file has no date, so the flight was put on ${date}.`, 'YYYY-MM-DD');
  return Date.parse(date);
}

/**
 * Dates each epoch that has only a time of day, from the dated one before it, or else the first that
 * is dated. A receiver without a fix may write any time, so such epochs must not set the date themselves.
 */
export function dateFromNeighbours(epochs: { utcMs: number; ofDayMs: number }[]): void {
  let nearMs = epochs.find(({ utcMs }) => !Number.isNaN(utcMs))?.utcMs ?? NaN;
  for (const epoch of epochs) {
    if (Number.isNaN(epoch.utcMs)) epoch.utcMs = nearestWithTime(epoch.ofDayMs, nearMs);
    else nearMs = epoch.utcMs;
  }
}

interface Clues {
  /** The time zone that the file states apart from its times, as in a heading. */
  zone?: string;
  /** An abbreviation that the file states, and that has several meanings, such as BST. */
  ambiguousZone?: string;
  /**
   * The file's dates may prove the order of day and month. If they do not, its style suggests one.
   */
  provenOrder?: DateOrder;
  likelyOrder?: DateOrder;
}

/** Turns a file's times into UTC, one after another, and records what it had to assume. */
export class TimeReader {
  private readonly toUtcMs: (localMs: number) => number;
  private lastLocalMs: number | undefined;

  constructor(
    private readonly context: ReadContext,
    private readonly clues: Clues = {},
  ) {
    this.toUtcMs = zoneConverter(context.options.timeZone ?? clues.zone ?? 'UTC');
  }

  /**
   * Gives NaN if the text is no time. `offsetMs` is local time minus UTC, if the file has that in a
   * column.
   */
  read(text: string, offsetMs = NaN): number {
    const stamp = /^\d{9,13}(?:\.\d*)?$/.test(text) ? undefined : readStamp(text);
    if (stamp?.timeOfDayMs === undefined) return unixMs(readNumber(text));
    const localMs = stamp.date
      ? this.dayMs(stamp.date) + stamp.timeOfDayMs
      : this.continuing(stamp.timeOfDayMs);
    const zoneMs = stamp.zone === undefined ? offsetMs : fixedOffsetMs(stamp.zone);
    return Number.isNaN(zoneMs) ? this.fromLocal(localMs, stamp.zone) : localMs - zoneMs;
  }

  /** `writtenZone` is the file's name for the time zone, if that name does not settle the offset. */
  fromLocal(localMs: number, writtenZone = this.clues.ambiguousZone): number {
    if (Number.isNaN(localMs)) return NaN;
    const { context, clues } = this;
    context.reading.timeZone = context.options.timeZone ?? clues.zone ?? 'UTC';
    if (clues.zone === undefined && !context.hasSettled('timeZone')) this.assumeZone(writtenZone);
    return this.toUtcMs(localMs);
  }

  private assumeZone(writtenZone = ''): void {
    const meanings = meaningsOf(writtenZone);
    const assumed = meanings
      ? `The times are in ${writtenZone.toUpperCase()}, which may mean ${meanings}, and were taken as UTC.`
      : 'The times name no known zone, and were taken as UTC.';
    this.context.assume('timeZone', assumed, meanings ?? 'ZONE, such as +02:00 or Europe/Paris');
  }

  /** Gives the midnight that starts the date, as if it were in UTC. */
  dayMs(date: WrittenDate): number {
    if (!date.isOrderOpen) return midnightMs(date);
    const { context, clues } = this;
    const proven = clues.provenOrder ?? provenOrderOf(date);
    const order = context.options.dateOrder ?? proven ?? clues.likelyOrder ?? 'dmy';
    const ms = midnightMs(inOrder(date, order));
    const isUnfit = order === 'ymd' ? !date.hasShortYear : proven !== undefined && proven !== order;
    if (isUnfit) {
      throw new InputError(`--date-order ${order} does not fit the dates of ${context.fileName}`);
    }
    context.reading.dateOrder = order;
    if (Number.isNaN(ms) || context.hasSettled('dateOrder')) return ms;

    const rivals = DATE_ORDERS.filter((each) => {
      const isOpen = each === 'ymd' ? date.hasShortYear : !proven;
      const rivalMs = midnightMs(inOrder(date, each));
      return isOpen && !Number.isNaN(rivalMs) && rivalMs !== ms;
    });
    if (rivals.length > 0) {
      const parts = rivals.includes('ymd') ? 'day, the month and the year' : 'day and the month';
      const assumed = `The ${parts} could be in another order, and were taken to give ${utcDate(ms)}.`;
      context.assume('dateOrder', assumed, rivals.join(' or '));
    }
    return ms;
  }

  private continuing(ofDayMs: number): number {
    this.lastLocalMs = nearestWithTime(
      ofDayMs,
      this.lastLocalMs ?? firstDayMs(this.context) + ofDayMs,
    );
    return this.lastLocalMs;
  }
}

/** Reorders a date that was read with the day first. */
function inOrder(date: WrittenDate, order: DateOrder): WrittenDate {
  const { day: first, month: second, year: third } = date;
  if (order === 'ymd') return { year: fullYear(first), month: second, day: third % 100 };
  return order === 'mdy' ? { year: third, month: first, day: second } : date;
}

function provenOrderOf({ day, month }: WrittenDate): DateOrder | undefined {
  if (day > 12 === month > 12) return undefined;
  return day > 12 ? 'dmy' : 'mdy';
}

/**
 * A number over 12 proves the order of day and month, and so does a step to the next day in one
 * order only.
 */
export function orderOfDates(dates: WrittenDate[]): DateOrder | undefined {
  const open = dates.filter((date) => date.isOrderOpen);
  const proofs = open.map(provenOrderOf).filter((order) => order !== undefined);
  if (proofs.length > 0) return proofs.toSorted()[proofs.length >> 1];
  const isNextDay = (from: WrittenDate, to: WrittenDate): boolean =>
    midnightMs(to) - midnightMs(from) === DAY_MS;
  for (let i = 1; i < open.length; i++) {
    if (isNextDay(open[i - 1], open[i])) return 'dmy';
    if (isNextDay(inOrder(open[i - 1], 'mdy'), inOrder(open[i], 'mdy'))) return 'mdy';
  }
  return undefined;
}

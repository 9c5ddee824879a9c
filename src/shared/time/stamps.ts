/** Reads dates and times in the spellings that loggers, spreadsheets and people use. */
import { fixedOffsetMs } from './timeZones';
import { DAY_MS } from './utc';

const MAX_STAMP_LENGTH = 80;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** A date as it is written. If `isOrderOpen`, the day and the month may be the other way round. */
export interface WrittenDate {
  year: number;
  month: number;
  day: number;
  isOrderOpen?: boolean;
  /** The year has two digits, so that number might be the day instead. */
  hasShortYear?: boolean;
}

export interface Stamp {
  date?: WrittenDate;
  timeOfDayMs?: number;
  /** Whatever follows the time, such as "Z" or "+02:00". */
  zone?: string;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/;
const COMPACT = /^(\d{8})[t _-]?(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)(z|[+-]\d{4})?$/;
const TIME =
  /(?:^|(?<=[\s\dt_,]))(?<!\d)t?(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([ap])\.?m\b\.?)?/;
const ZONE = /^ ?(z\b|(?:utc|gmt)? ?[+−-]\d\d?(?::?\d\d)?|[a-z]{3,4}\b)(?: utc| ?\(.*\)|\[.*\])?/;

export function readStamp(text: string): Stamp | undefined {
  const iso = ISO.exec(text);
  if (iso) {
    const date = { year: Number(iso[1]), month: Number(iso[2]), day: Number(iso[3]) };
    return stampOf(date, timeOfDayMs(Number(iso[4]), Number(iso[5]), Number(iso[6])), iso.at(7));
  }
  if (text.length > MAX_STAMP_LENGTH) return undefined;
  const tidy = text.trim().toLowerCase().replace(/\s+/g, ' ');
  const compact = COMPACT.exec(tidy);
  if (compact) {
    const [, date, hours, minutes, seconds] = compact;
    return readStamp(`${date} ${hours}:${minutes}:${seconds}${compact.at(5) ?? ''}`);
  }

  const time = TIME.exec(tidy);
  if (!time) {
    const date = readDate(tidy);
    return date && { date };
  }
  const [whole, hours, minutes, seconds = '0', half = ''] = time;
  const after = tidy.slice(time.index + whole.length);
  const zone = ZONE.exec(after);
  const isZone = zone !== null && !MONTHS.includes(zone[1].slice(0, 3));
  const dateText =
    `${tidy.slice(0, time.index)} ${isZone ? after.slice(zone[0].length) : after}`.trim();
  const date = readDate(dateText);
  if (!date && !/^(?:|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?)$/.test(dateText)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const ms = timeOfDayMs(hour, Number(minutes), Number(seconds.replace(',', '.')));
  return stampOf(date, ms, isZone ? zone[1] : undefined);
}

function stampOf(date: Stamp['date'], ms: number, zone: Stamp['zone']): Stamp | undefined {
  return Number.isNaN(ms) ? undefined : { date, timeOfDayMs: ms, zone };
}

/**
 * It is NaN if there is no such time. A leap second counts as the first second of the next minute.
 */
export function timeOfDayMs(hours: number, minutes: number, seconds: number): number {
  const ms = 1000 * (3600 * hours + 60 * minutes + seconds);
  return minutes < 60 && seconds < 61 && ms < DAY_MS + 1000 ? ms : NaN;
}

/** Two digits mean a year from 1969 to 2068, as they do to POSIX's strptime. */
export function fullYear(year: number): number {
  if (year >= 100) return year;
  return year + (year >= 69 ? 1900 : 2000);
}

function readDate(text: string): WrittenDate | undefined {
  const words = text
    .replace(/^(\d{4})(\d\d)(\d\d)(?!\d)/, '$1 $2 $3')
    .replace(/\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|t)\b|\bat\b/g, ' ')
    .match(/\d+|[a-z]+/g);
  if (words?.length !== 3) return undefined;
  const monthOf = (word: string): number => MONTHS.indexOf(word.slice(0, 3)) + 1;
  const name = words.find(monthOf);
  const digits = words.filter((word) => word !== name);
  if (!digits.every((word) => /^(?:\d\d?|\d{4})$/.test(word))) return undefined;

  const [first, second, third] = digits.map(Number);
  const isYearFirst = digits[0].length === 4;
  if (name) {
    const [year, day] = isYearFirst ? [first, second] : [second, first];
    return { year: fullYear(year), month: monthOf(name), day };
  }
  if (isYearFirst) return { year: first, month: second, day: third };
  if (digits[2].length === 1) return undefined;
  return {
    year: fullYear(third),
    month: second,
    day: first,
    isOrderOpen: true,
    hasShortYear: third < 100,
  };
}

/**
 * Gives the start of the day in UTC. It is NaN if there is no such day, or the year is not from
 * 1900 to 2199.
 */
export function midnightMs({ year, month, day }: WrittenDate): number {
  const ms = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && ms < Date.UTC(year, month, 1);
  return exists && year >= 1900 && year < 2200 ? ms : NaN;
}

/**
 * Reads a date whose order is certain, because its year comes first or its month is named. A time and a
 * zone may follow, and the zone is UTC by default. Any other text gives NaN.
 */
export function readMomentMs(text: string): number {
  const { date, timeOfDayMs: ofDayMs = 0, zone = 'UTC' } = readStamp(text) ?? {};
  return date && !date.isOrderOpen ? midnightMs(date) + ofDayMs - fixedOffsetMs(zone) : NaN;
}

/**
 * Finds the moment with this time of day that is nearest to `nearMs`, so that a log can pass
 * midnight.
 */
export function nearestWithTime(ofDayMs: number, nearMs: number): number {
  return ofDayMs + DAY_MS * Math.round((nearMs - ofDayMs) / DAY_MS);
}

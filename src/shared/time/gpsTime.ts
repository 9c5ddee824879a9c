/** GPS time counts seconds from 6 January 1980 and takes no leap seconds, so it is ahead of UTC. */
import { utcText } from './utc';

export const WEEK_S = 604_800;

const GPS_START_MS = Date.UTC(1980, 0, 6);
/** An almanac's week number has ten bits, so it rolls over after an era of so many weeks. */
const WEEKS_PER_ERA = 1024;
export const ERA_S = WEEKS_PER_ERA * WEEK_S;

/** The months that began after a leap second (IERS Bulletin C). */
const LEAPS_MS = (
  '1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 ' +
  '1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01'
)
  .split(' ')
  .map((month) => Date.parse(month));

/**
 * Converts a date and time that are already in GPS time, as RINEX's are. `calendarMs` encodes them
 * as `Date.UTC` does.
 */
export function gpsSecondsOfCalendar(calendarMs: number): number {
  return (calendarMs - GPS_START_MS) / 1000;
}

export function gpsSecondsAt(utcMs: number): number {
  return gpsSecondsOfCalendar(utcMs) + LEAPS_MS.findLastIndex((leapMs) => leapMs <= utcMs) + 1;
}

export function utcMsAt(gpsS: number): number {
  const calendarMs = GPS_START_MS + 1000 * gpsS;
  const leaps = LEAPS_MS.findLastIndex((leapMs, i) => leapMs + 1000 * (i + 1) <= calendarMs) + 1;
  return calendarMs - 1000 * leaps;
}

/**
 * Describes the span from the earliest of these GPS times to the latest, in UTC. They may be in any
 * order.
 */
export function gpsSpanText(timesGpsS: readonly number[]): string {
  const firstGpsS = timesGpsS.reduce((a, b) => Math.min(a, b));
  const lastGpsS = timesGpsS.reduce((a, b) => Math.max(a, b));
  return `${utcText(utcMsAt(firstGpsS))} to ${utcText(utcMsAt(lastGpsS))}`;
}

export function weekAndSeconds(gpsS: number): { week: number; secondsOfWeek: number } {
  const week = Math.floor(gpsS / WEEK_S);
  return { week, secondsOfWeek: gpsS - week * WEEK_S };
}

/**
 * Gives the GPS time of a week and second. A ten-bit week is put in the era that is nearest to
 * `nearGpsS`, among the eras in which it is no later than `latestWeek`.
 */
export function resolveWeek(
  week: number,
  secondsOfWeek: number,
  nearGpsS: number,
  latestWeek = Infinity,
): number {
  const gpsS = week * WEEK_S + secondsOfWeek;
  if (!isTenBitWeek(week)) return gpsS;
  const nearestEra = Math.round((nearGpsS - gpsS) / ERA_S);
  const latestEra = Math.floor((latestWeek - week) / WEEKS_PER_ERA);
  return gpsS + ERA_S * Math.max(0, Math.min(nearestEra, latestEra));
}

export function isTenBitWeek(week: number): boolean {
  return week < WEEKS_PER_ERA;
}

/**
 * The UTC time of day at `timeS` into a run, or undefined if the run has no date. It goes by way of
 * GPS time, which runs on through a leap second.
 */
export function utcClock(
  { startGpsS, startUtc }: { startGpsS: number; startUtc?: string },
  timeS: number,
): string | undefined {
  return startUtc && utcText(utcMsAt(startGpsS + timeS)).slice('YYYY-MM-DD '.length);
}

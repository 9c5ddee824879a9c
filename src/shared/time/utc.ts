import * as z from 'zod';

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
export const DAY_S = DAY_MS / 1000;

/** A flight with no date starts at this time. It is also time 0 of a sky of circular orbits. */
export const NOMINAL_START_MS = Date.UTC(2000, 0, 1);

export const utcSchema = z.iso.datetime({
  offset: true,
  error: 'must be a time with its zone, such as 2024-01-31T12:00:00Z',
});

export function startMsOf({ startUtc }: { startUtc?: string }): number {
  return startUtc === undefined ? NOMINAL_START_MS : Date.parse(startUtc);
}

/** Writes ISO 8601, with milliseconds only if there are any. */
export function isoTime(utcMs: number): string {
  return new Date(Math.round(utcMs)).toISOString().replace('.000Z', 'Z');
}

/**
 * Writes a time to the second, for people to read. A time up to 5 ms before a whole second is
 * rounded up to it.
 */
export function utcText(utcMs: number): string {
  return `${isoTime(utcMs + 5)
    .slice(0, 19)
    .replace('T', ' ')} UTC`;
}

/** Writes the date as YYYY-MM-DD. */
export function utcDate(utcMs: number): string {
  return utcText(utcMs).slice(0, 10);
}

/** Returns the time itself if it is between about 1750 and 2190, and otherwise NaN. */
export function believableMs(utcMs: number): number {
  return Math.abs(utcMs) < 7e12 ? utcMs : NaN;
}

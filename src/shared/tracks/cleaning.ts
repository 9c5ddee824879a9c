import { HOUR_MS } from '../time/utc';

/** What became of a fix. */
export const FixFate = { kept: 0, repeated: 1, stale: 2, spike: 3, thinned: 4, stray: 5 } as const;

/** Fixes further apart in time than this are not of one flight. */
export const LONGEST_GAP_MS = 12 * HOUR_MS;

import { LIMITS } from '../limits';

/** What became of a fix. */
export const FixFate = { kept: 0, repeated: 1, stale: 2, spike: 3, thinned: 4, stray: 5 } as const;

export const LONGEST_GAP_MS = 1000 * LIMITS.trackGapS;

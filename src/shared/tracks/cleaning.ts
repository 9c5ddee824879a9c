/** What became of a fix. */
export const FixFate = { kept: 0, repeated: 1, stale: 2, spike: 3, thinned: 4 } as const;

/** These types hold a track file as it was written, before any cleaning. */
import type { Columns } from '../columns';
import { LIMITS } from '../limits';
import type { AltitudeUnit, ColumnRole, DateOrder, Datum, TrackOptions } from './trackOptions';

/**
 * The fixes are in the file's order, and either all have a time or none has. Each has a position,
 * unless the file was read as a solution. The geoid separation is the file's own height of sea
 * level above the ellipsoid, and is NaN where the file gives none.
 */
export type Fixes = Columns<'utcMs' | 'latDeg' | 'lonDeg' | 'altitudeM' | 'geoidSeparationM'>;

/** A track is one flight. If its fixes have no times, it is a route. */
export interface RecordedTrack {
  name: string;
  fixes: Fixes;
  datum: Datum;
  /**
   * If the file mixes datums, this is 1 for each fix whose altitude is above the ground instead of
   * `datum`.
   */
  isAboveGround?: Uint8Array;
}

/** Says how the file was read. An option that does not bear on the file is left out. */
export interface Reading {
  /** This names the column or field that the altitudes came from, and is null if there are none. */
  altitudeField: string | null;
  altitudeUnit: AltitudeUnit;
  geoid?: TrackOptions['geoid'];
  timeZone?: string;
  dateOrder?: DateOrder;
  date?: string;
  rollovers?: number;
  /** For a workbook, these name all its sheets, and the one that was read. */
  sheets?: string[];
  sheet?: string;
  /** For a table, these are all its headings, and those that were used for each role. */
  headings?: string[];
  columns?: Partial<Record<ColumnRole, string>>;
}

export function isRoute({ fixes }: RecordedTrack): boolean {
  return Number.isNaN(fixes.utcMs[0]);
}

/**
 * Gives the indices of the fixes from the earliest on. Fixes of one time stay in the file's order.
 */
export function timeOrder(utcMs: Float64Array): number[] {
  return [...utcMs.keys()].sort((a, b) => utcMs[a] - utcMs[b]);
}

/**
 * Says whether cleaning kept a fix, or why it did not. A stray one is over 12 hours from the rest.
 */
export const FixOutcome = {
  kept: 0,
  repeated: 1,
  stale: 2,
  spike: 3,
  thinned: 4,
  stray: 5,
} as const;

export const LONGEST_GAP_MS = 1000 * LIMITS.trackGapS;

/** A track file as it is, before any cleaning. */
import type { Columns } from '../columns';
import type { AltitudeUnit, ColumnRole, DateOrder, Datum, TrackOptions } from './trackOptions';
import { LIMITS } from '../limits';

/**
 * In the file's order. Every fix has a place, and either all have a time or none has. The geoid
 * separation is the file's own height of sea level above the ellipsoid, and NaN where it gives none.
 */
export type Fixes = Columns<'utcMs' | 'latDeg' | 'lonDeg' | 'altitudeM' | 'geoidSeparationM'>;

/** One flight, or one route. */
export interface RecordedTrack {
  name: string;
  fixes: Fixes;
  datum: Datum;
  /** Only where the file mixes datums: 1 for each fix whose altitude is above the ground instead. */
  isAboveGround?: Uint8Array;
}

/** How the file was read. An option that it has no use for is left out. */
export interface Reading {
  /** The column or field that the altitudes came from; null if there are none. */
  altitudeField: string | null;
  altitudeUnit: AltitudeUnit;
  geoid?: TrackOptions['geoid'];
  timeZone?: string;
  dateOrder?: DateOrder;
  date?: string;
  rollovers?: number;
  /** Of a workbook: all its sheets, and the one that was read. */
  sheets?: string[];
  sheet?: string;
  /** Of a table: all its headings, and those that were used. */
  headings?: string[];
  columns?: Partial<Record<ColumnRole, string>>;
}

export function isRoute({ fixes }: RecordedTrack): boolean {
  return Number.isNaN(fixes.utcMs[0]);
}

/** The indices of fixes, from the earliest. Those of one time stay in the file's order. */
export function timeOrder(utcMs: Float64Array): number[] {
  return [...utcMs.keys()].sort((a, b) => utcMs[a] - utcMs[b]);
}

/** What became of a fix. */
export const FixOutcome = {
  kept: 0,
  repeated: 1,
  stale: 2,
  spike: 3,
  thinned: 4,
  stray: 5,
} as const;

export const LONGEST_GAP_MS = 1000 * LIMITS.trackGapS;

/** What a user can say of a track file, where it is silent or was misunderstood. */
import * as z from 'zod';
import { group, lineSchema, requiredQuantity } from '../fields';
import { LIMITS } from '../limits';

export const COLUMN_ROLES = ['time', 'date', 'lat', 'lon', 'altitude', 'flight'] as const;
const ALTITUDE_UNITS = ['m', 'ft'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

/** What an altitude is measured from. */
export const DATUMS = ['sea-level', 'pressure', 'ellipsoid', 'ground'] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];
export type AltitudeUnit = (typeof ALTITUDE_UNITS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type Datum = (typeof DATUMS)[number];

export const DATUM_NAMES: Record<Datum, string> = {
  'sea-level': 'above sea level',
  pressure: 'pressure altitude',
  ellipsoid: 'above the ellipsoid',
  ground: 'above the ground',
};

const line = lineSchema(LIMITS.nameLength);

function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  return z.enum(words, { error: `must be one of ${words.join(', ')}` });
}

export const trackOptionsSchema = group({
  /** A flight's name, or its number from 1. */
  track: line,
  /** A heading, a number from 1, or "none". */
  columns: z.partialRecord(z.enum(COLUMN_ROLES), line, {
    error: `must name columns for some of ${COLUMN_ROLES.join(', ')}`,
  }),
  altitudeUnit: oneOf(ALTITUDE_UNITS),
  datum: oneOf(DATUMS),
  /** Of times that name none: "UTC", an offset such as "+02:00", or a name such as "Europe/Paris". */
  timeZone: line,
  dateOrder: oneOf(DATE_ORDERS),
  /** The day of the first fix, where the file has only times of day. */
  date: z.iso.date({ error: 'must be a date such as 2024-01-31' }),
  groundM: requiredQuantity('m', [-500, 9000], 'Elevation of the ground at the start'),
  speedMps: requiredQuantity('m/s', [1, 1000], 'Speed along a route that has no times'),
}).partial();

export type TrackOptions = z.output<typeof trackOptionsSchema>;

/** The flag that sets each option. Messages name it, and the window shows its control instead. */
export const TRACK_FLAGS: Record<keyof TrackOptions, string> = {
  track: '--track',
  columns: '--column',
  altitudeUnit: '--altitude-unit',
  datum: '--datum',
  timeZone: '--time-zone',
  dateOrder: '--date-order',
  date: '--date',
  groundM: '--ground',
  speedMps: '--speed',
};

/** A guess that had to be made. The message says what was assumed, and ends with the flag. */
export interface Doubt {
  option: keyof TrackOptions;
  message: string;
}

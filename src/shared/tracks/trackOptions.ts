/**
 * With these options, a user supplies what a track file leaves out, or corrects how it was
 * understood.
 */
import * as z from 'zod';
import { group, lineSchema, requiredQuantity } from '../fields';
import { LIMITS } from '../limits';
import { METRES_PER_FOOT } from '../units';

export const COLUMN_ROLES = ['time', 'date', 'lat', 'lon', 'altitude', 'flight'] as const;
export const ALTITUDE_UNITS = ['m', 'ft', 'km', 'cm', 'mm'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

/** A datum is what an altitude is measured from. */
export const DATUMS = ['sea-level', 'pressure', 'ellipsoid', 'ground'] as const;

/**
 * A height above sea level is made ellipsoidal with the file's own geoid separation, or with that
 * of EGM96.
 */
const GEOIDS = ['file', 'egm96'] as const;

/** GPS's ten-bit week rolled over in 1999 and 2019, and does so again in 2038. */
export const MAX_ROLLOVERS = 3;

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

export const METRES_PER_UNIT: Record<AltitudeUnit, number> = {
  m: 1,
  ft: METRES_PER_FOOT,
  km: 1000,
  cm: 0.01,
  mm: 0.001,
};

export const UNIT_NAMES: Record<AltitudeUnit, string> = {
  m: 'metres',
  ft: 'feet',
  km: 'kilometres',
  cm: 'centimetres',
  mm: 'millimetres',
};

const line = lineSchema(LIMITS.nameLength);

function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  return z.enum(words, { error: `must be one of ${words.join(', ')}` });
}

export const trackOptionsSchema = group({
  /** A workbook's sheet is chosen by its name, or by its number from 1. */
  sheet: line,
  /** A flight is chosen by its name, or by its number from 1. */
  track: line,
  /** A column is chosen by its heading or by its number from 1, and "none" turns a role off. */
  columns: z.partialRecord(z.enum(COLUMN_ROLES), line, {
    error: `must name columns for some of ${COLUMN_ROLES.join(', ')}`,
  }),
  altitudeUnit: oneOf(ALTITUDE_UNITS),
  datum: oneOf(DATUMS),
  geoid: oneOf(GEOIDS),
  /**
   * It applies to times that name no zone, and is "UTC", an offset such as "+02:00", or a name such
   * as "Europe/Paris".
   */
  timeZone: line,
  dateOrder: oneOf(DATE_ORDERS),
  /** This is the day of the first fix, for a file that has only times of day. */
  date: z.iso.date({ error: 'must be a date such as 2024-01-31' }),
  /** This many times 1024 weeks are added to the dates. */
  rollovers: z
    .int({ error: `must be a whole number from -${MAX_ROLLOVERS} to ${MAX_ROLLOVERS}` })
    .min(-MAX_ROLLOVERS)
    .max(MAX_ROLLOVERS),
  groundM: requiredQuantity('m', [-500, 9000], 'Elevation of the ground at the start'),
  speedMps: requiredQuantity('m/s', [1, 1000], 'Speed along a route that has no times'),
}).partial();

export type TrackOptions = z.output<typeof trackOptionsSchema>;

/** Messages name the flag that sets an option, and the window shows the option's control instead. */
export const TRACK_FLAGS: Record<keyof TrackOptions, string> = {
  sheet: '--sheet',
  track: '--track',
  columns: '--column',
  altitudeUnit: '--altitude-unit',
  datum: '--datum',
  geoid: '--geoid',
  timeZone: '--time-zone',
  dateOrder: '--date-order',
  date: '--date',
  rollovers: '--rollovers',
  groundM: '--ground',
  speedMps: '--speed',
};

/** The message says what had to be assumed of a file, and ends with the flag that overrides it. */
export interface Assumption {
  option: keyof TrackOptions;
  message: string;
}

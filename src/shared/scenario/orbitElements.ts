/** The orbits that almanacs, broadcast messages and element sets give. */
import * as z from 'zod';
import { requiredQuantity } from '../fields';
import { WEEK_S } from '../time/gpsTime';
import { utcSchema } from '../time/utc';

const angleRad = (description: string): z.ZodNumber =>
  requiredQuantity('rad', [-7, 7], description);
const angleDeg = (description: string): z.ZodNumber =>
  requiredQuantity('°', [-360, 360], description);
const rateRadps = (description: string): z.ZodNumber =>
  requiredQuantity('rad/s', [-1e-5, 1e-5], description);
const eccentricity = requiredQuantity('', [0, 0.9], 'Eccentricity');

/** The almanac parameters of IS-GPS-200, Table 20-VI. */
export const almanacEntrySchema = z.object({
  week: z.int({ error: 'must be a whole number from 0 to 9999' }).min(0).max(9999),
  referenceS: requiredQuantity('s', [0, WEEK_S], 'Reference time, in that week'),
  rootSemiMajorAxis: requiredQuantity('√m', [2600, 8192], 'Root of the semi-major axis'),
  eccentricity,
  inclinationRad: angleRad('Inclination'),
  nodeRad: angleRad('Longitude of the ascending node at the start of the week'),
  nodeRateRadps: rateRadps('Rate of its right ascension'),
  perigeeRad: angleRad('Argument of perigee'),
  meanAnomalyRad: angleRad('Mean anomaly'),
});

const harmonicRad = requiredQuantity('rad', [-1e-3, 1e-3], 'Harmonic correction');
const harmonicM = requiredQuantity('m', [-2000, 2000], 'Harmonic correction');

export const LONGEST_FIT_INTERVAL_H = 146;

/**
 * The ephemeris parameters of IS-GPS-200, Table 20-III. The week is counted from 1980, and does not
 * roll over.
 */
export const ephemerisSchema = almanacEntrySchema.extend({
  isHealthy: z.boolean({ error: 'must be true or false' }),
  meanMotionChangeRadps: rateRadps('Difference from Kepler’s mean motion'),
  inclinationRateRadps: rateRadps('Rate of inclination'),
  cucRad: harmonicRad,
  cusRad: harmonicRad,
  crcM: harmonicM,
  crsM: harmonicM,
  cicRad: harmonicRad,
  cisRad: harmonicRad,
  /** If it is missing, the fit interval is the normal four hours. */
  fitIntervalH: requiredQuantity('h', [4, LONGEST_FIT_INTERVAL_H], 'Fit interval').optional(),
  /**
   * It counts from the start of toe's week, so it may be negative. It is missing if it is not
   * known.
   */
  transmissionS: requiredQuantity('s', [-WEEK_S, 2 * WEEK_S], 'Time of transmission').optional(),
});

/** The mean elements of SGP4. */
export const elementSetSchema = z.object({
  epochUtc: utcSchema,
  meanMotionPerDay: requiredQuantity('turns a day', [0.1, 17], 'Mean motion'),
  eccentricity,
  inclinationDeg: angleDeg('Inclination'),
  nodeDeg: angleDeg('Right ascension of the ascending node'),
  perigeeDeg: angleDeg('Argument of perigee'),
  meanAnomalyDeg: angleDeg('Mean anomaly'),
  dragPerEarthRadius: requiredQuantity('', [-10, 10], 'B*'),
});

export type AlmanacEntry = z.output<typeof almanacEntrySchema>;
export type Ephemeris = z.output<typeof ephemerisSchema>;
export type ElementSet = z.output<typeof elementSetSchema>;

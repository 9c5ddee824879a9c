/** The satellites' true orbits, and what the receiver's almanac gets wrong (Kruczynski 3.2). */
import * as z from 'zod';
import { group, list, nameSchema, quantity, requiredQuantity } from '../fields';
import { LIMITS } from '../limits';
import { almanacEntrySchema, elementSetSchema, ephemerisSchema } from './orbitElements';

/**
 * An id is the letter of a constellation and a number, as in RINEX. X is for an object whose
 * element set gives it no such id.
 */
export const satelliteIdSchema = z
  .string({ error: 'must be a satellite name as in RINEX, such as "G05"' })
  .regex(/^[GRECJISX]\d\d$/);

export function satelliteId(system: string, number: number): string {
  return system + String(number).padStart(2, '0');
}

function refuseRepeats(satellites: { id: string }[], context: z.RefinementCtx): void {
  const ids = satellites.map(({ id }) => id);
  const index = ids.findIndex((id, i) => ids.indexOf(id) < i);
  if (index < 0) return;
  const message = `repeats ${ids[index]}; give each satellite once`;
  context.addIssue({ code: 'custom', path: [index, 'id'], message });
}

const satelliteSchema = group({
  id: satelliteIdSchema,
  radiusM: requiredQuantity('m', [7e6, 1e8], 'Radius of the circular orbit'),
  periodS: requiredQuantity('s', [5000, 400_000], 'Period'),
  inclinationDeg: requiredQuantity('°', [0, 180], 'Inclination'),
  nodeDeg: requiredQuantity('°', [-360, 360], 'Longitude of the ascending node at time 0'),
  timeOfNodeS: requiredQuantity('s', [-400_000, 400_000], 'When it passes that node'),
});

function satellitesOf<Satellite extends z.ZodType<{ id: string }>>(
  satellite: Satellite,
): z.ZodArray<Satellite> {
  return list(satellite, [1, LIMITS.satellites], 'satellites').superRefine(refuseRepeats);
}

const id = satelliteIdSchema;
/** The satellites of the file that were left out as unhealthy. */
const unhealthy = list(id, [0, LIMITS.satellites], 'satellites').default([]);
const ephemerides = list(ephemerisSchema, [1, LIMITS.ephemerides], 'ephemerides');

/** A sky that was read from a file holds its orbits, so a scenario needs no other file. */
export const skySchema = z.discriminatedUnion(
  'kind',
  [
    group({
      kind: z.literal('circular').default('circular'),
      satellites: satellitesOf(satelliteSchema),
    }),
    group({
      kind: z.literal('almanac'),
      unhealthy,
      file: nameSchema,
      /**
       * The last full week that its ten-bit weeks can mean, since a file cannot have been made
       * after it was read.
       */
      latestWeek: almanacEntrySchema.shape.week.optional(),
      satellites: satellitesOf(group({ id, ...almanacEntrySchema.shape })),
    }),
    group({
      kind: z.literal('elements'),
      file: nameSchema,
      satellites: satellitesOf(group({ id, ...elementSetSchema.shape })),
    }),
    group({
      kind: z.literal('broadcast'),
      unhealthy,
      file: nameSchema,
      satellites: satellitesOf(group({ id, ephemerides })),
    }),
  ],
  { error: 'must be a sky of the kind "circular", "almanac", "elements" or "broadcast"' },
);

const almanacErrorSchema = group({
  id: satelliteIdSchema,
  periodS: quantity(0, 's', [-100, 100], 'Almanac minus truth: period'),
  inclinationDeg: quantity(0, '°', [-1, 1], 'Almanac minus truth: inclination'),
  nodeDeg: quantity(0, '°', [-1, 1], 'Almanac minus truth: node'),
  timeOfNodeS: quantity(0, 's', [-100, 100], 'Almanac minus truth: time of node'),
});

export const almanacErrorsSchema = list(
  almanacErrorSchema,
  [0, LIMITS.satellites],
  'almanac errors',
).superRefine(refuseRepeats);

export type SatelliteSettings = z.output<typeof satelliteSchema>;
export type SkySettings = z.output<typeof skySchema>;
export type CircularSky = Extract<SkySettings, { kind: 'circular' }>;
export type RealSky = Exclude<SkySettings, CircularSky>;
export type AlmanacError = z.output<typeof almanacErrorSchema>;

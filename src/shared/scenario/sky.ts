/** The satellites' true orbits, and what the receiver's almanac gets wrong (Kruczynski 3.2). */
import * as z from 'zod';
import { group, list, quantity, requiredQuantity } from '../fields';
import { LIMITS } from '../limits';

export const satelliteIdSchema = z
  .string({ error: 'must be a satellite name as in RINEX, such as "G05"' })
  .regex(/^[GRECJIS]\d\d$/);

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

export const skySchema = group({
  kind: z.literal('circular', { error: 'must be "circular"' }).default('circular'),
  satellites: list(satelliteSchema, [1, LIMITS.satellites], 'satellites').superRefine(
    refuseRepeats,
  ),
});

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
export type AlmanacError = z.output<typeof almanacErrorSchema>;

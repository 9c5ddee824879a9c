import * as z from 'zod';
import { quote } from '../errors';
import {
  group,
  lineSchema,
  list,
  nameSchema,
  quantity,
  requiredQuantity,
  seedSchema,
  textSchema,
} from '../fields';
import { LIMITS } from '../limits';
import { utcSchema } from '../time/utc';
import { CONSTELLATIONS, SKY_NAMES } from './constellations';
import {
  altimeterSchema,
  broadcastSchema,
  gyroSchema,
  ionosphereSchema,
  receiverClockSchema,
  satelliteClocksSchema,
  troposphereSchema,
  faultsSchema,
  initialEstimateSchema,
  receiverSchema,
} from './errorSources';
import { aircraftSchema, gustsSchema, pathSchema } from './flight';
import { almanacErrorsSchema, satelliteIdSchema, skySchema } from './sky';

const FORMAT_VERSION = 1;
const MAX_NOTES = 100;
const TIMES_S = [0, 1e7] as const;

export const earthSchema = group({
  semiMajorAxisM: quantity(6_378_135, 'm', [6.3e6, 6.4e6], 'Equatorial radius (WGS 72)'),
  inverseFlattening: quantity(298.26, '', [100, 1e12], 'Inverse flattening'),
  rotationRadps: quantity(7.292115147e-5, 'rad/s', [0, 1e-3], 'Rate of rotation'),
});

export const untilSchema = requiredQuantity(
  's',
  TIMES_S,
  'Keep the flight up to this time; if none, all of it',
);

function namedSky(sky: unknown, context: z.RefinementCtx): unknown {
  if (typeof sky === 'object') return sky;
  const named = typeof sky === 'string' ? CONSTELLATIONS.get(sky) : undefined;
  const message = `must be one of ${SKY_NAMES}, or an object that lists its satellites; got ${quote(sky)}`;
  if (!named) context.addIssue({ code: 'custom', message });
  return named;
}

/** A built-in sky may be given by its name. */
export const skyOrNameSchema = z.preprocess(namedSky, skySchema);

export const satellitesOutSchema = list(satelliteIdSchema, [0, LIMITS.satellites], 'satellites');

const phaseEndsSchema = list(
  requiredQuantity('s', TIMES_S, 'End of a phase; the last phase ends with the flight'),
  [0, LIMITS.phases],
  'times',
).refine((endsS) => endsS.every((endS, i) => i === 0 || endS > endsS[i - 1]), {
  error: 'must be in rising order',
});

/** All that decides a simulated flight. A number that is left out takes the study's value. */
export const scenarioSchema = group({
  formatVersion: z
    .literal(FORMAT_VERSION, {
      error: `must be ${FORMAT_VERSION}; a higher one needs a newer Pelorus`,
    })
    .default(FORMAT_VERSION),
  name: nameSchema.default('Untitled flight'),
  description: textSchema(LIMITS.descriptionLength).default(''),
  seed: seedSchema.meta({ description: 'Seed of all random streams' }).default(1),
  /** The moment of time 0. Without one the flight has no date. */
  startUtc: utcSchema.optional(),
  untilS: untilSchema.optional(),
  phaseEndsS: phaseEndsSchema.default([]),
  earth: earthSchema.prefault({}),
  path: pathSchema,
  /** If the path was read from a track file, this says what was assumed, dropped and mended. */
  source: group({
    file: nameSchema,
    notes: list(lineSchema(LIMITS.descriptionLength), [0, MAX_NOTES], 'notes'),
  }).optional(),
  aircraft: aircraftSchema.prefault({}),
  gusts: gustsSchema.prefault({}),
  sky: skyOrNameSchema,
  /** These satellites are left out of the sky for the whole flight. */
  satellitesOut: satellitesOutSchema.default([]),
  almanacErrors: almanacErrorsSchema.default([]),
  satelliteClocks: satelliteClocksSchema.prefault({}),
  broadcast: broadcastSchema.prefault({}),
  receiverClock: receiverClockSchema.prefault({}),
  ionosphere: ionosphereSchema.prefault({}),
  troposphere: troposphereSchema.prefault({}),
  altimeter: altimeterSchema.prefault({}),
  gyro: gyroSchema.optional(),
  receiver: receiverSchema.prefault({}),
  initialEstimate: initialEstimateSchema.prefault({}),
  faults: faultsSchema.prefault({}),
  /** These filters run if no others are asked for. Each is written as for `--filter`. */
  filters: list(nameSchema, [1, LIMITS.filtersPerRun], 'filters').optional(),
}).superRefine(({ faults, sky }, context) => {
  const ids = sky.satellites.map(({ id }) => id);
  const index = faults.clockRamps.findIndex(({ id }) => !ids.includes(id));
  if (index < 0) return;
  const message = `must be a satellite of the sky; ${faults.clockRamps[index].id} is not`;
  context.addIssue({ code: 'custom', path: ['faults', 'clockRamps', index, 'id'], message });
});

export type Scenario = z.output<typeof scenarioSchema>;

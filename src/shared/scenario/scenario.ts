import * as z from 'zod';
import { group, list, nameSchema, quantity, requiredQuantity, seedSchema } from '../fields';
import { LIMITS } from '../limits';
import {
  altimeterSchema,
  ionosphereSchema,
  receiverClockSchema,
  satelliteClocksSchema,
  troposphereSchema,
} from './errorSources';
import { aircraftSchema, gustsSchema, pathSchema } from './flight';
import { initialEstimateSchema, receiverSchema } from './receiver';
import { almanacErrorsSchema, skySchema } from './sky';

const FORMAT_VERSION = 1;
const TIMES_S = [0, 1e7] as const;

const earthSchema = group({
  semiMajorAxisM: quantity(6_378_135, 'm', [6.3e6, 6.4e6], 'Equatorial radius (WGS 72)'),
  inverseFlattening: quantity(298.26, '', [100, 1e12], 'Inverse flattening'),
  rotationRadps: quantity(7.292115147e-5, 'rad/s', [0, 1e-3], 'Rate of rotation'),
});

export const untilSchema = requiredQuantity('s', TIMES_S, 'Keep the flight up to this time');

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
  description: z
    .string({ error: `must be text of at most ${LIMITS.descriptionLength} characters` })
    .max(LIMITS.descriptionLength)
    .default(''),
  seed: seedSchema.meta({ description: 'Seed of all random streams' }).default(1),
  untilS: untilSchema.optional(),
  phaseEndsS: phaseEndsSchema.default([]),
  earth: earthSchema.prefault({}),
  path: pathSchema,
  aircraft: aircraftSchema.prefault({}),
  gusts: gustsSchema.prefault({}),
  sky: skySchema,
  almanacErrors: almanacErrorsSchema.default([]),
  satelliteClocks: satelliteClocksSchema.prefault({}),
  receiverClock: receiverClockSchema.prefault({}),
  ionosphere: ionosphereSchema.prefault({}),
  troposphere: troposphereSchema.prefault({}),
  altimeter: altimeterSchema.prefault({}),
  receiver: receiverSchema.prefault({}),
  initialEstimate: initialEstimateSchema.prefault({}),
});

export type Scenario = z.output<typeof scenarioSchema>;

/**
 * Run format 2: the keys under which a run is stored and sent. They are written out here, and are not
 * taken from the types in memory, so that a rename in the code changes no file. A key that has been
 * released never changes, and a key that is added must be optional.
 */
import * as z from 'zod';
import { lineSchema, nameSchema } from '../fields';
import { LIMITS } from '../limits';
import { earthSchema, scenarioSchema, untilSchema } from '../scenario/scenario';
import { satelliteIdSchema } from '../scenario/sky';
import { utcSchema } from '../time/utc';

/** The keys of each group whose values are all of one type. */
export const KEYS = {
  track: ['latRad', 'lonRad', 'heightM', 'velocityNorthMps', 'velocityEastMps', 'velocityDownMps'],
  attitude: ['rollRad', 'pitchRad', 'yawRad'],
  covariance: ['northNorth', 'northEast', 'northDown', 'eastEast', 'eastDown', 'downDown'],
  orbitSamples: ['xM', 'yM', 'zM', 'xMps', 'yMps', 'zMps'],
  geometry: ['gdop', 'northDop', 'eastDop', 'downDop', 'clockDop', 'satellites'],
  corrections: ['satelliteClock', 'ionosphere', 'troposphere', 'receiverClockSteps', 'combined'],
  errorSigmas: ['noiseM', 'correlatedM', 'multipathM', 'rateNoiseMps', 'rateMultipathMps'],
  circularOrbit: ['radiusM', 'periodS', 'inclinationRad', 'nodeRad', 'timeOfNodeS'],
  clockFit: ['startS', 'biasM', 'driftMps'],
  atmosphere: [
    'ionosphereBottomM',
    'ionosphereTopM',
    'verticalDelayM',
    'seaLevelRefractivity',
    'troposphereScaleHeightM',
  ],
  estimate: [
    'horizontalSigmaM',
    'verticalSigmaM',
    'velocitySigmaMps',
    'accelerationSigmaMps2',
    'clockBiasM',
    'clockBiasSigmaM',
    'clockDriftMps',
    'clockDriftSigmaMps',
    'altimeterBiasSigmaM',
  ],
  position: ['latRad', 'lonRad', 'heightM'],
  vector: ['x', 'y', 'z'],
  dataSheet: [
    'pseudorangeNoiseM',
    'pseudorangeRateNoiseMps',
    'altimeterNoiseM',
    'clockBiasDensityM2ps',
    'clockDriftDensityM2ps3',
  ],
  gyro: ['noiseRadps', 'biasSigmaRadps', 'biasDensityRad2ps3'],
} as const;

export const fullColumn = z.instanceof(Float64Array) as z.ZodType<Float64Array>;
export const byteColumn = z.instanceof(Uint8Array) as z.ZodType<Uint8Array>;
export const int16Column = z.instanceof(Int16Array) as z.ZodType<Int16Array>;
export const uint32Column = z.instanceof(Uint32Array) as z.ZodType<Uint32Array>;
/** Pelorus writes such a line itself, and it may name every file of a run. */
export const remarkSchema = lineSchema(LIMITS.runHeaderBytes);

export function fields<Name extends string, Value extends z.ZodType>(
  names: readonly Name[],
  value: Value,
): z.ZodObject<Record<Name, Value>> {
  return z.object(Object.fromEntries(names.map((name) => [name, value])) as Record<Name, Value>);
}

export function numbers<Name extends string>(
  ...names: Name[]
): z.ZodObject<Record<Name, z.ZodNumber>> {
  return fields(names, z.number());
}

/** A column that is NaN in every row is stored as null. */
const column = fullColumn.nullable();
/** A table on the run's own epochs has no times of its own. */
const ownTimes = fullColumn.optional();
const samples = fields(KEYS.orbitSamples, fullColumn);

const channel = z.object({
  id: z.string().regex(/^\w{1,40}$/),
  label: z.string().max(LIMITS.nameLength),
  unit: z.string().max(LIMITS.nameLength),
  values: column,
  sigmas: column.optional(),
});

const trajectory = z.object({
  timeS: ownTimes,
  track: fields(KEYS.track, column),
  attitude: fields(KEYS.attitude, column).optional(),
  channels: z.array(channel).max(LIMITS.channels),
});

const orbit = z.discriminatedUnion('kind', [
  numbers(...KEYS.circularOrbit).extend({ kind: z.literal('circular') }),
  z.object({ kind: z.literal('tabulated'), stepS: z.number().positive(), samples }),
]);

const almanacSatellite = z.object({
  id: satelliteIdSchema,
  orbit,
  clockFits: z.array(numbers(...KEYS.clockFit)),
});

const estimate = numbers(...KEYS.estimate).extend({
  position: numbers(...KEYS.position),
  velocityNedMps: numbers(...KEYS.vector),
});

const receiver = z.object({
  role: z.enum(['rover', 'base']),
  timeS: ownTimes,
  isSequential: z.boolean(),
  signals: z
    .array(z.object({ satellite: satelliteIdSchema, code: z.string().regex(/^\d[A-Z]?$/) }))
    .min(1)
    .max(LIMITS.signals),
  observations: z.object({
    firstOfEpoch: uint32Column,
    signal: int16Column,
    pseudorangeM: column,
    pseudorangeRateMps: column,
    cn0DbHz: column.optional(),
    status: byteColumn,
    rateStatus: byteColumn,
  }),
  corrections: z.object({
    pseudorangeM: fields(KEYS.corrections, column.optional()),
    pseudorangeRateMps: column,
  }),
  errorSigmas: fields(KEYS.errorSigmas, column).optional(),
  orbits: z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('almanac'),
      satellites: z.array(almanacSatellite).max(LIMITS.satellites),
    }),
    z.object({ kind: z.literal('transmitStates'), states: fields(KEYS.orbitSamples, column) }),
  ]),
  atmosphere: numbers(...KEYS.atmosphere),
  altitudeM: column.optional(),
  turnRateRadps: column.optional(),
  initialEstimate: estimate,
  restarts: z.array(z.object({ epoch: z.int(), estimate })),
  dataSheet: numbers(...KEYS.dataSheet)
    .extend({
      satelliteErrorM: z.number().positive().optional(),
      gyro: numbers(...KEYS.gyro).optional(),
    })
    .optional(),
});

const sky = z.object({
  maskRad: z
    .number()
    .min(0)
    .max(Math.PI / 2),
  stepS: z.number().positive(),
  satellites: z.array(z.object({ id: satelliteIdSchema, samples })).max(LIMITS.satellites),
  visibility: z.enum(['predicted', 'observed']),
  geometry: fields(KEYS.geometry, column),
});

const fault = numbers('startS', 'endS').extend({
  kind: z.enum(['clockRamp', 'outage', 'stuckAltimeter']),
  satellite: satelliteIdSchema.optional(),
  title: nameSchema,
});

/** A run without its solutions. */
export const recordingSchema = z.object({
  format: z.literal(2),
  provenance: z.object({
    name: nameSchema,
    scenario: scenarioSchema.optional(),
    files: z.array(remarkSchema).max(LIMITS.solveFiles),
    notes: z.array(remarkSchema),
  }),
  earth: earthSchema,
  startGpsS: z.number(),
  startUtc: utcSchema.optional(),
  timeS: fullColumn,
  /** It is left out if the path is the truth. */
  path: trajectory.optional(),
  isStation: z.boolean(),
  receivers: z.array(receiver).max(2),
  sky: sky.optional(),
  truth: trajectory
    .extend({ name: remarkSchema, isSurveyedPoint: z.boolean().optional() })
    .optional(),
  knownEvents: z
    .object({
      waypointTimesS: z.array(untilSchema).max(LIMITS.waypoints),
      phaseEndsS: z.array(z.number()).max(LIMITS.phases),
      faults: z.array(fault),
    })
    .optional(),
});

const innovations = z.object({ value: column, variance: column, usage: byteColumn });

export const importSchema = z.object({
  file: remarkSchema,
  format: nameSchema,
  notes: z.array(remarkSchema),
});

export const solutionSchema = trajectory.extend({
  format: z.literal(2),
  name: nameSchema,
  source: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('filter') }),
    importSchema.extend({ kind: z.literal('import') }),
  ]),
  status: byteColumn,
  positionCovarianceM2: fields(KEYS.covariance, column),
  velocityCovarianceM2ps2: fields(KEYS.covariance, column),
  innovations: z
    .object({
      pseudorange: innovations,
      pseudorangeRate: innovations,
      altitude: innovations.optional(),
      turnRate: innovations.optional(),
    })
    .optional(),
  divergence: z.object({ timeS: untilSchema, reason: remarkSchema }).nullable(),
  noFix: byteColumn.optional(),
});

export const runSchema = recordingSchema
  .extend({ solutions: z.array(solutionSchema).min(1).max(LIMITS.filtersPerRun) })
  .refine(({ path, truth }) => path ?? truth, { path: ['path'] });

export type EncodedColumn = z.infer<typeof column>;
export type EncodedTrajectory = z.infer<typeof trajectory>;
export type EncodedReceiver = z.infer<typeof receiver>;
export type EncodedInnovations = z.infer<typeof innovations>;
export type EncodedRecording = z.infer<typeof recordingSchema>;
export type EncodedSolution = z.infer<typeof solutionSchema>;
export type EncodedRun = z.infer<typeof runSchema>;

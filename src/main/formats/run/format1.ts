/**
 * Run format 1, in which Pelorus 1.0.0 stored a run and sent it. It is frozen, so it has its own copy of
 * each key, and shares only the scenario's schema and the limits with today's code.
 * A run is either simulated, with a `scenario`, or real,
 * with an `observation`. All its measurements are in one table, and all its solutions are on its epochs.
 */
import * as z from 'zod';
import { nameSchema, seedSchema } from '@shared/fields';
import { splitFilter } from '@shared/filterText';
import { LIMITS } from '@shared/limits';
import {
  byteColumn,
  fields,
  fullColumn as column,
  int16Column,
  numbers,
  remarkSchema as remark,
  uint32Column,
} from '@shared/run/codecSchema';
import { earthSchema, scenarioSchema, untilSchema } from '@shared/scenario/scenario';
import { satelliteIdSchema } from '@shared/scenario/sky';
import { utcSchema } from '@shared/time/utc';
import { firstFailure, haveLength, risesFromZero } from './consistency';

/** The `kind` of a measurement. */
export const Kind = { range: 0, rangeRate: 1, altitude: 2, turnRate: 3 } as const;

/** The `satellite` of a height or a turn rate. */
export const NO_SATELLITE = -1;

export const TRACK_KEYS = [
  'latRad',
  'lonRad',
  'heightM',
  'velocityNorthMps',
  'velocityEastMps',
  'velocityDownMps',
] as const;
export const BIAS_KEYS = ['clockBiasM', 'clockDriftMps', 'altimeterBiasM'] as const;
export const ORBIT_KEYS = ['xM', 'yM', 'zM', 'xMps', 'yMps', 'zMps'] as const;
export const REDUCTION_KEYS = [
  ...ORBIT_KEYS,
  'correction',
  'noiseSigma',
  'slowSigma',
  'reflectionSigma',
] as const;
const COVARIANCE_KEYS = [
  'northNorth',
  'northEast',
  'northDown',
  'eastEast',
  'eastDown',
  'downDown',
] as const;
const GEOMETRY_KEYS = ['gdop', 'northDop', 'eastDop', 'downDop', 'clockDop', 'satellites'] as const;
export const MEASURE_KEYS = [
  'rssPositionErrorM',
  'rssVelocityErrorMps',
  'maxPositionErrorM',
  'maxVelocityErrorMps',
  'positionErrorOverSigma',
  'velocityErrorOverSigma',
  'finalPositionErrorM',
  'finalVelocityErrorMps',
  'rssPositionSigmaM',
  'rssVelocitySigmaMps',
] as const;

/** A `standing` is an `ObservationStatus` and a `fate` is a `Usage`, as far as format 1 knew them. */
const MAX_STANDING = 4;
const MAX_FATE = 4;

const states = fields([...TRACK_KEYS, ...BIAS_KEYS], column);

const samples = fields(ORBIT_KEYS, column);

const orbit = z.discriminatedUnion('kind', [
  numbers('radiusM', 'periodS', 'inclinationRad', 'nodeRad', 'timeOfNodeS').extend({
    kind: z.literal('circular'),
  }),
  z.object({ kind: z.literal('tabulated'), stepS: z.number().positive(), samples }),
]);

const estimate = numbers(
  'horizontalSigmaM',
  'verticalSigmaM',
  'velocitySigmaMps',
  'accelerationSigmaMps2',
  'clockBiasM',
  'clockBiasSigmaM',
  'clockDriftMps',
  'clockDriftSigmaMps',
  'altimeterBiasSigmaM',
).extend({
  position: numbers('latRad', 'lonRad', 'heightM'),
  velocityNedMps: numbers('x', 'y', 'z'),
});

const recording = z.object({
  timeS: column,
  measurements: z.object({
    firstOfEpoch: uint32Column,
    kind: byteColumn,
    satellite: int16Column,
    value: column,
    standing: byteColumn.optional(),
    reductions: fields(REDUCTION_KEYS, column).optional(),
  }),
  earth: earthSchema,
  satellites: z
    .array(
      z.object({
        id: satelliteIdSchema,
        orbit: orbit.optional(),
        clockFits: z.array(numbers('startS', 'biasM', 'driftMps')),
      }),
    )
    .min(1)
    .max(LIMITS.satellites),
  atmosphere: numbers(
    'ionosphereBottomM',
    'ionosphereTopM',
    'verticalDelayM',
    'seaLevelRefractivity',
    'troposphereScaleHeightM',
  ),
  initialEstimate: estimate,
  freshStarts: z.array(z.object({ epoch: z.int(), estimate })).optional(),
  dataSheet: numbers(
    'rangeNoiseM',
    'rangeRateNoiseMps',
    'altimeterNoiseM',
    'clockBiasDensityM2ps',
    'clockDriftDensityM2ps3',
  )
    .extend({
      satelliteErrorM: z.number().positive().optional(),
      gyro: numbers('noiseRadps', 'biasSigmaRadps', 'biasDensityRad2ps3').optional(),
    })
    .optional(),
});

/** A newer Pelorus may have filters that this one lacks, so only the form is checked. */
export function isFilterText(text: string): boolean {
  try {
    return splitFilter(text).name !== '';
  } catch {
    return false;
  }
}

export const solution1Schema = z.object({
  filter: nameSchema.refine(isFilterText),
  states,
  positionCovarianceM2: fields(COVARIANCE_KEYS, column),
  velocityCovarianceM2ps2: fields(COVARIANCE_KEYS, column),
  biasSigmas: fields(BIAS_KEYS, column),
  residuals: z.object({ value: column, variance: column, fate: byteColumn }),
  adaptation: z.record(z.string().regex(/^\w{1,40}$/), column),
  divergence: z.object({ timeS: untilSchema, reason: remark }).nullable(),
  noFix: byteColumn.optional(),
});

const truth = z.object({
  states,
  waypointTimesS: z.array(untilSchema).max(LIMITS.waypoints),
  faults: z.array(numbers('startS', 'endS').extend({ title: nameSchema })).optional(),
});

const observation = numbers('startGpsS', 'maskDeg').extend({
  name: nameSchema,
  files: z.array(remark).max(LIMITS.solveFiles),
  truthName: remark.optional(),
  startUtc: utcSchema,
  path: fields(TRACK_KEYS, column),
  isStation: z.boolean(),
  notes: z.array(remark),
});

const anyRun = z.object({
  scenario: scenarioSchema.optional(),
  observation: observation.optional(),
  recording,
  truth: truth.optional(),
  sky: z.object({
    maskRad: z
      .number()
      .min(0)
      .max(Math.PI / 2),
    stepS: z.number().positive(),
    satellites: z.array(z.object({ id: satelliteIdSchema, samples })),
  }),
  geometry: fields(GEOMETRY_KEYS, column),
});

/** A union of the two kinds of run would name no field when it complains. */
export const recording1Schema = anyRun
  .refine(({ scenario, observation }) => !scenario !== !observation, { path: ['scenario'] })
  .refine(({ truth, observation }) => truth ?? observation, { path: ['truth'] });

export const run1Schema = recording1Schema.safeExtend({
  solutions: z.array(solution1Schema).min(1).max(LIMITS.filtersPerRun),
});

const suspect = numbers('startS', 'endS', 'rejected').extend({ source: nameSchema });
const measures = fields(MEASURE_KEYS, z.number().nullable());

export const analysis1Schema = z.object({
  scenario: nameSchema,
  seed: seedSchema.nullable(),
  epochs: z.int(),
  durationS: z.number().min(0),
  startUtc: utcSchema.optional(),
  remarks: z.array(remark).optional(),
  truthEpochs: z.int().min(0).optional(),
  warnings: z.array(remark).optional(),
  poorGeometry: z.array(numbers('startS', 'endS', 'worstS')),
  solutions: z.array(
    z.object({
      filter: nameSchema,
      divergedAtS: z.number().nullable(),
      divergenceReason: remark.nullable(),
      epochsWithoutFix: z.int().min(0).optional(),
      rejections: z.object({ count: z.int(), suspects: z.array(suspect) }).optional(),
      horizontalErrorM: z.number().nullish(),
      scatterM: z.number().nullish(),
      measures,
      phases: z.array(z.object({ endS: z.number(), measures })).max(LIMITS.phases + 1),
    }),
  ),
});

export type Run1 = z.infer<typeof run1Schema>;
export type Recording1 = z.infer<typeof recording1Schema>;
export type Solution1 = z.infer<typeof solution1Schema>;
export type Measurements1 = Run1['recording']['measurements'];
export type Analysis1 = z.infer<typeof analysis1Schema>;

/** Says what keeps a run that has passed the schema from being converted, if anything. */
export function inconsistencyOfFormat1(run: Run1): string | undefined {
  const { timeS, measurements, satellites, freshStarts = [] } = run.recording;
  const { firstOfEpoch, kind, satellite, value, standing, reductions } = measurements;
  const isReal = run.observation !== undefined;
  const path = run.observation?.path ?? run.truth?.states ?? {};
  const isLocated = (known: (typeof satellites)[number] | undefined): boolean =>
    isReal ? known !== undefined && !known.orbit : Boolean(known?.orbit && known.clockFits.length);
  const hasItsSource = (source: number, i: number): boolean =>
    kind[i] === Kind.altitude || kind[i] === Kind.turnRate
      ? source === NO_SATELLITE
      : kind[i] < Kind.altitude && isLocated(satellites[source]);

  const perEpoch = run.solutions.flatMap((each) => [
    each.states,
    each.positionCovarianceM2,
    each.velocityCovarianceM2ps2,
    each.biasSigmas,
    each.adaptation,
    [each.noFix],
  ]);
  const residuals = run.solutions.map((each) => each.residuals);

  return firstFailure({
    'its times do not rise from 0': () => timeS.length <= LIMITS.epochs && risesFromZero(timeS),
    'its columns differ in length': () =>
      haveLength(timeS.length, path, run.truth?.states, run.geometry, ...perEpoch) &&
      haveLength(value.length, [kind, satellite, standing], reductions, ...residuals),
    'its measurements do not fit its epochs': () =>
      firstOfEpoch.length === timeS.length + 1 &&
      risesFromZero(firstOfEpoch, isReal) &&
      firstOfEpoch.at(-1) === value.length,
    'its restarts do not fit its epochs': () =>
      risesFromZero([0, ...freshStarts.map(({ epoch }) => epoch), timeS.length]),
    'a measurement has no satellite': () => satellite.every(hasItsSource),
    'its measurements are not of its kind': () =>
      isReal
        ? reductions !== undefined && standing?.every((each) => each <= MAX_STANDING) === true
        : !reductions && !standing && satellites.every(({ orbit }) => orbit),
    'its measurements are out of order': () => areInOrder(measurements),
    'a measurement has an unknown usage': () =>
      residuals.every(({ fate }) => fate.every((each) => each <= MAX_FATE)),
  });
}

/** An epoch has each range with its rate after it, then at most one height and one turn rate. */
function areInOrder({ firstOfEpoch, kind, satellite }: Measurements1): boolean {
  for (let epoch = 0; epoch + 1 < firstOfEpoch.length; epoch++) {
    const end = firstOfEpoch[epoch + 1];
    let i = firstOfEpoch[epoch];
    while (i < end && kind[i] === Kind.range) {
      i++;
      if (i < end && kind[i] === Kind.rangeRate && satellite[i] === satellite[i - 1]) i++;
    }
    if (i < end && kind[i] === Kind.altitude) i++;
    if (i < end && kind[i] === Kind.turnRate) i++;
    if (i < end) return false;
  }
  return true;
}

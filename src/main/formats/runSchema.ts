/** The shape of a run, for a file that anyone may have made. */
import * as z from 'zod';
import { lineSchema, nameSchema, seedSchema } from '@shared/fields';
import { splitFilter } from '@shared/filterText';
import { LIMITS } from '@shared/limits';
import { MEASURE_NAMES } from '@shared/view/measureTable';
import {
  MeasurementKind,
  NO_SATELLITE,
  REDUCTION_COLUMNS,
  STANDING_NAMES,
  type BelievedSatellite,
} from '@shared/run/receiver';
import { pathOf, type Run } from '@shared/run/run';
import { COVARIANCE_COLUMNS, Usage } from '@shared/run/solution';
import type { RunAnalysis } from '@shared/run/summary';
import { BIAS_COLUMNS, TRACK_COLUMNS } from '@shared/geodesy/track';
import { earthSchema, scenarioSchema, untilSchema } from '@shared/scenario/scenario';
import { satelliteIdSchema } from '@shared/scenario/sky';
import { DOP_NAMES } from '@shared/sky/dilution';
import { ORBIT_COLUMNS } from '@shared/sky/sky';
import { utcSchema } from '@shared/time/utc';

const column = z.instanceof(Float64Array);
const lineOfText = lineSchema(LIMITS.nameLength);
/** Pelorus writes these itself, and one may name every file of a run. */
const remark = lineSchema(LIMITS.runHeaderBytes);

function fields<Name extends string, Value extends z.ZodType>(
  names: readonly Name[],
  value: Value,
): z.ZodObject<Record<Name, Value>> {
  return z.object(Object.fromEntries(names.map((name) => [name, value])) as Record<Name, Value>);
}

function numbers<Name extends string>(...names: Name[]): z.ZodObject<Record<Name, z.ZodNumber>> {
  return fields(names, z.number());
}

const states = fields([...TRACK_COLUMNS, ...BIAS_COLUMNS], column);

const samples = fields(ORBIT_COLUMNS, column);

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
    firstOfEpoch: z.instanceof(Uint32Array),
    kind: z.instanceof(Uint8Array),
    satellite: z.instanceof(Int16Array),
    value: column,
    standing: z.instanceof(Uint8Array).optional(),
    reductions: fields(REDUCTION_COLUMNS, column).optional(),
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
function isFilterText(text: string): boolean {
  try {
    return splitFilter(text).name !== '';
  } catch {
    return false;
  }
}

const solution = z.object({
  filter: lineOfText.refine(isFilterText),
  states,
  positionCovarianceM2: fields(COVARIANCE_COLUMNS, column),
  velocityCovarianceM2ps2: fields(COVARIANCE_COLUMNS, column),
  biasSigmas: fields(BIAS_COLUMNS, column),
  residuals: z.object({ value: column, variance: column, fate: z.instanceof(Uint8Array) }),
  adaptation: z.record(z.string().regex(/^\w{1,40}$/), column),
  divergence: z.object({ timeS: untilSchema, reason: remark }).nullable(),
  noFix: z.instanceof(Uint8Array).optional(),
});

const truth = z.object({
  states,
  waypointTimesS: z.array(untilSchema).max(LIMITS.waypoints),
  faults: z.array(numbers('startS', 'endS').extend({ title: lineOfText })).optional(),
});

const observation = numbers('startGpsS', 'maskDeg').extend({
  name: nameSchema,
  files: z.array(remark).max(LIMITS.solveFiles),
  truthName: remark.optional(),
  startUtc: utcSchema,
  path: fields(TRACK_COLUMNS, column),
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
  geometry: fields([...DOP_NAMES, 'satellites'], column),
  solutions: z.array(solution).min(1).max(LIMITS.filtersPerRun),
});

/** Not a union, whose complaint would name no field. */
export const runSchema = anyRun
  .refine(({ scenario, observation }) => !scenario !== !observation, { path: ['scenario'] })
  .refine(({ truth, observation }) => truth ?? observation, { path: ['truth'] }) as z.ZodType<Run>;

const suspect = numbers('startS', 'endS', 'rejected').extend({ source: lineOfText });
const measures = fields(MEASURE_NAMES, z.number().nullable());

export const analysisSchema: z.ZodType<RunAnalysis> = z.object({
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
      filter: lineOfText,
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

/** What is wrong between the parts of a well-shaped run, if anything. */
export function inconsistencyOf(run: Run, analysis: RunAnalysis): string | undefined {
  const { timeS, measurements, satellites, freshStarts = [] } = run.recording;
  const { firstOfEpoch, kind, satellite, value, standing, reductions } = measurements;
  const haveLength = (length: number, ...groups: object[]): boolean =>
    groups
      .flatMap((each) => Object.values(each) as ArrayLike<number>[])
      .every((each) => each.length === length);
  const isReal = run.observation !== undefined;
  const rises = (values: Float64Array | Uint32Array, mayRest = false): boolean =>
    values[0] === 0 &&
    values.every(
      (each, i) => i === 0 || each > values[i - 1] || (mayRest && each === values[i - 1]),
    );
  const isPlaced = (satellite: BelievedSatellite | undefined): boolean =>
    isReal
      ? satellite !== undefined && !satellite.orbit
      : Boolean(satellite?.orbit && satellite.clockFits.length);
  const isOwnedRightly = (owner: number, i: number): boolean =>
    kind[i] === MeasurementKind.altitude || kind[i] === MeasurementKind.turnRate
      ? owner === NO_SATELLITE
      : kind[i] < MeasurementKind.altitude && isPlaced(satellites[owner]);

  const perEpoch = run.solutions.flatMap((each) => [
    each.states,
    each.positionCovarianceM2,
    each.velocityCovarianceM2ps2,
    each.biasSigmas,
    each.adaptation,
    each.noFix ? [each.noFix] : [],
  ]);
  const residuals = run.solutions.map((each) => each.residuals);
  const fates: number[] = Object.values(Usage);
  const tables = [
    ...run.sky.satellites.map((each) => each.samples),
    ...satellites.flatMap((each) => (each.orbit?.kind === 'tabulated' ? each.orbit.samples : [])),
  ];
  const orbits = tables.flatMap((each) => Object.values(each));
  const namesOf = (items: { id: string }[]): string => items.map(({ id }) => id).join();
  const filtersOf = (items: { filter: string }[]): string =>
    items.map(({ filter }) => filter).join('\n');

  const checks: Record<string, boolean> = {
    'its times do not rise from 0': timeS.length <= LIMITS.epochs && rises(timeS),
    'its columns differ in length':
      haveLength(timeS.length, pathOf(run), run.truth?.states ?? {}, run.geometry, ...perEpoch) &&
      haveLength(
        value.length,
        { kind, satellite },
        standing ? { standing } : {},
        reductions ?? {},
        ...residuals,
      ),
    'its measurements do not fit its epochs':
      firstOfEpoch.length === timeS.length + 1 &&
      rises(firstOfEpoch, isReal) &&
      firstOfEpoch.at(-1) === value.length,
    'its fresh starts do not fit its epochs': rises(
      Float64Array.from([0, ...freshStarts.map(({ epoch }) => epoch), timeS.length]),
    ),
    'a measurement has no satellite': satellite.every(isOwnedRightly),
    'its measurements are not of its kind': isReal
      ? reductions !== undefined && standing?.every((each) => each < STANDING_NAMES.length) === true
      : !reductions && !standing,
    'a measurement has an unknown fate': residuals.every(({ fate }) =>
      fate.every((each) => fates.includes(each)),
    ),
    'its true path or its orbits have gaps': [...Object.values(pathOf(run)), ...orbits].every(
      (each) => each.every(Number.isFinite),
    ),
    'its orbits do not fit its satellites':
      (isReal || namesOf(run.sky.satellites) === namesOf(satellites)) &&
      orbits[0]?.length >= 2 &&
      haveLength(orbits[0].length, ...tables),
    'it has a filter twice':
      new Set(run.solutions.map(({ filter }) => filter)).size === run.solutions.length,
    'its summary is of another run':
      analysis.epochs === timeS.length &&
      analysis.durationS === timeS.at(-1) &&
      filtersOf(analysis.solutions) === filtersOf(run.solutions),
  };
  return Object.keys(checks).find((problem) => !checks[problem]);
}

/**
 * What format 1 can hold of a run, for programs that were written against Pelorus 1.0.0. It has no
 * room for imported solutions, a chosen reference, C/N₀, attitude, fix status or the separate terms of
 * a correction.
 */
import { emptyColumn, emptyColumns, type Columns } from '@shared/columns';
import { InputError } from '@shared/errors';
import { pick } from '@shared/run/codecEncode';
import {
  readsAltimeterAt,
  satelliteIdsOf,
  totalCorrectionsM,
  type Receiver,
} from '@shared/run/receiver';
import { maskDegOf, roverOf, type Run, type RunSky } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { OpenRun, RunSummary, SolutionSummary } from '@shared/run/summary';
import { trackAt, type Trajectory } from '@shared/run/trajectory';
import { summarizeRun } from '../../analysis/summarize';
import {
  BIAS_KEYS,
  isFilterText,
  Kind,
  MEASURE_KEYS,
  NO_SATELLITE,
  ORBIT_KEYS,
  REDUCTION_KEYS,
  type Analysis1,
  type Measurements1,
  type Run1,
  type Solution1,
} from './format1';
import { ABSENT, type MeasurementIndices } from './fromFormat1';

export interface OpenRun1 {
  summary: Analysis1 & Omit<RunSummary, keyof Analysis1 | 'reference'>;
  run: Run1;
}

/** Says why format 1 can hold nothing of a run, if that is so. */
export function obstacleToFormat1(run: Run): string | undefined {
  const rover = roverOf(run);
  if (!rover) return 'it has no observations';
  if (!run.sky) return 'it has no sky';
  if (!run.solutions.some(isOfFilter)) return 'it has no solution of a filter';
  const isSimulated = run.provenance.scenario !== undefined;
  if (isSimulated ? !run.truth : run.startUtc === undefined) return 'it has no truth or no date';
  const fitsItsKind = isSimulated
    ? rover.orbits.kind === 'almanac'
    : rover.orbits.kind === 'transmitStates' && rover.errorSigmas !== undefined;
  return fitsItsKind ? undefined : 'that format has no room for its observations';
}

function isOfFilter({ name, source, innovations }: Solution): boolean {
  return source.kind === 'filter' && innovations !== undefined && isFilterText(name);
}

export function toFormat1({ summary, run }: OpenRun): OpenRun1 {
  const obstacle = obstacleToFormat1(run);
  const rover = roverOf(run);
  if (obstacle !== undefined || !rover || !run.sky) {
    throw new InputError(
      `run ${summary.id} cannot be given in the format of Pelorus 1.0, as ${obstacle}; "pelorus export RUN --format run" and /api/v2 give all of it`,
    );
  }
  const solutions = run.solutions.filter(isOfFilter);
  const isSimulated = run.provenance.scenario !== undefined;
  const { measurements, indices } = measurementsOf(rover, isSimulated);
  // Errors that were measured from a solution must be measured again, from the truth.
  const analysis =
    run.referenceSolution === undefined
      ? summary
      : summarizeRun({ ...run, referenceSolution: undefined, solutions });
  const kept = analysis.solutions.filter(({ filter }) =>
    solutions.some(({ name }) => name === filter),
  );
  return {
    summary: {
      ...pick(summary, ['id', 'name', 'createdAt', 'tags', 'notes', 'bookmarks', 'trial']),
      ...pick(analysis, ['scenario', 'seed', 'epochs', 'durationS', 'startUtc', 'remarks']),
      ...pick(analysis, ['truthEpochs', 'warnings', 'poorGeometry']),
      solutions: kept.map(solutionSummaryOf),
    },
    run: {
      ...originOf(run, rover, run.sky),
      recording: recordingOf(run, rover, measurements),
      sky: pick(run.sky, ['maskRad', 'stepS', 'satellites']),
      geometry: run.sky.geometry,
      solutions: solutions.map((each) => solutionOf(each, indices, measurements.value.length)),
    },
  };
}

function solutionSummaryOf(summary: SolutionSummary): Analysis1['solutions'][number] {
  return {
    ...pick(summary, ['filter', 'divergedAtS', 'divergenceReason', 'epochsWithoutFix']),
    ...pick(summary, ['rejections', 'horizontalErrorM', 'scatterM']),
    measures: pick(summary.measures, MEASURE_KEYS),
    phases: summary.phases.map(({ endS, measures }) => ({
      endS,
      measures: pick(measures, MEASURE_KEYS),
    })),
  };
}

function originOf(
  run: Run,
  rover: Receiver,
  sky: RunSky,
): Pick<Run1, 'scenario' | 'observation' | 'truth'> {
  const { provenance, truth, timeS, knownEvents, startUtc = '' } = run;
  const faults = knownEvents?.faults.map((fault) => pick(fault, ['title', 'startS', 'endS']));
  // Faults and data sheets came into the format together, so a run from before that has neither.
  const listsFaults = faults && (faults.length > 0 || rover.dataSheet !== undefined);
  const truthOnEpochs = truth && {
    truth: {
      states: {
        ...trackAt(run.earth, truth, timeS),
        ...biasesOf(truth.timeS === timeS ? truth.channels : [], 'values', timeS.length),
      },
      waypointTimesS: knownEvents?.waypointTimesS ?? [],
      ...(listsFaults && { faults }),
    },
  };
  if (provenance.scenario) return { scenario: provenance.scenario, ...truthOnEpochs };
  const observation = {
    ...pick(provenance, ['name', 'files', 'notes']),
    ...pick(run, ['startGpsS', 'isStation']),
    startUtc,
    maskDeg: maskDegOf(sky),
    path: run.path.track,
    ...(truth && { truthName: truth.name }),
  };
  return { observation, ...truthOnEpochs };
}

function biasesOf(
  channels: Trajectory['channels'],
  part: 'values' | 'sigmas',
  epochs: number,
): Columns<(typeof BIAS_KEYS)[number]> {
  const [clockBiasM, clockDriftMps, altimeterBiasM] = BIAS_KEYS.map(
    (key) => channels.find(({ id }) => id === key)?.[part] ?? emptyColumn(epochs),
  );
  return { clockBiasM, clockDriftMps, altimeterBiasM };
}

function recordingOf(run: Run, rover: Receiver, measurements: Measurements1): Run1['recording'] {
  const { orbits, restarts, dataSheet } = rover;
  return {
    ...pick(run, ['timeS', 'earth']),
    measurements,
    satellites:
      orbits.kind === 'almanac'
        ? orbits.satellites
        : satelliteIdsOf(rover).map((id) => ({ id, clockFits: [] })),
    ...pick(rover, ['atmosphere', 'initialEstimate']),
    ...((orbits.kind !== 'almanac' || restarts.length > 0) && { freshStarts: restarts }),
    ...(dataSheet && {
      dataSheet: {
        rangeNoiseM: dataSheet.pseudorangeNoiseM,
        rangeRateNoiseMps: dataSheet.pseudorangeRateNoiseMps,
        ...pick(dataSheet, ['altimeterNoiseM', 'clockBiasDensityM2ps', 'clockDriftDensityM2ps3']),
        ...pick(dataSheet, ['satelliteErrorM', 'gyro']),
      },
    }),
  };
}

/**
 * A simulated rate that was lost is a measurement of NaN, and a real one that was not logged is
 * none.
 */
function indexMeasurements(
  rover: Receiver,
  isSimulated: boolean,
): { indices: MeasurementIndices; firstOfEpoch: Uint32Array } {
  const { firstOfEpoch: firstRow, pseudorangeRateMps } = rover.observations;
  const epochs = rover.timeS.length;
  const absent = (length: number): Int32Array => new Int32Array(length).fill(ABSENT);
  const pseudorange = absent(pseudorangeRateMps.length);
  const pseudorangeRate = absent(pseudorangeRateMps.length);
  const [altitude, turnRate] = [absent(epochs), absent(epochs)];
  const firstOfEpoch = new Uint32Array(epochs + 1);

  let count = 0;
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
      pseudorange[row] = count++;
      if (isSimulated || !Number.isNaN(pseudorangeRateMps[row])) pseudorangeRate[row] = count++;
    }
    if (readsAltimeterAt(rover, epoch)) altitude[epoch] = count++;
    if (rover.turnRateRadps) turnRate[epoch] = count++;
    firstOfEpoch[epoch + 1] = count;
  }
  return { indices: { pseudorange, pseudorangeRate, altitude, turnRate }, firstOfEpoch };
}

type NumericArray = Float64Array | Int16Array | Uint8Array;

function scatter(
  target: NumericArray,
  indices: Int32Array | undefined,
  values: NumericArray | undefined,
): void {
  if (!indices || !values) return;
  for (let row = 0; row < indices.length; row++) {
    if (indices[row] !== ABSENT) target[indices[row]] = values[row];
  }
}

function measurementsOf(
  rover: Receiver,
  isSimulated: boolean,
): { measurements: Measurements1; indices: MeasurementIndices } {
  const { observations } = rover;
  const { indices, firstOfEpoch } = indexMeasurements(rover, isSimulated);
  const count = firstOfEpoch[firstOfEpoch.length - 1];
  const kind = new Uint8Array(count);
  const satellite = new Int16Array(count).fill(NO_SATELLITE);
  const value = new Float64Array(count);
  const parts = [
    [Kind.range, indices.pseudorange, observations.pseudorangeM],
    [Kind.rangeRate, indices.pseudorangeRate, observations.pseudorangeRateMps],
    [Kind.altitude, indices.altitude, rover.altitudeM],
    [Kind.turnRate, indices.turnRate, rover.turnRateRadps],
  ] as const;
  for (const [code, rows, values] of parts) {
    scatter(kind, rows, values && new Uint8Array(values.length).fill(code));
    scatter(value, rows, values);
  }
  // Format 1 has no signals, so those of one satellite become that satellite.
  const ids = satelliteIdsOf(rover);
  const satelliteOfSignal = rover.signals.map((signal) => ids.indexOf(signal.satellite));
  const satelliteOfRow = observations.signal.map((signal) => satelliteOfSignal[signal]);
  scatter(satellite, indices.pseudorange, satelliteOfRow);
  scatter(satellite, indices.pseudorangeRate, satelliteOfRow);
  const measurements = {
    firstOfEpoch,
    kind,
    satellite,
    value,
    ...reductionsOf(rover, indices, count),
  };
  return { measurements, indices };
}

/** Only real measurements have them. */
function reductionsOf(
  rover: Receiver,
  { pseudorange, pseudorangeRate }: MeasurementIndices,
  count: number,
): Pick<Measurements1, 'standing' | 'reductions'> {
  const { observations, orbits, corrections, errorSigmas: sigmas } = rover;
  if (orbits.kind !== 'transmitStates' || !sigmas) return {};
  const standing = new Uint8Array(count);
  const reductions = emptyColumns(REDUCTION_KEYS, count);
  const put = (target: NumericArray, ofPseudorange: NumericArray, ofRate: NumericArray): void => {
    scatter(target, pseudorange, ofPseudorange);
    scatter(target, pseudorangeRate, ofRate);
  };
  put(standing, observations.status, observations.rateStatus);
  for (const key of ORBIT_KEYS) put(reductions[key], orbits.states[key], orbits.states[key]);
  put(reductions.correction, totalCorrectionsM(rover), corrections.pseudorangeRateMps);
  put(reductions.noiseSigma, sigmas.noiseM, sigmas.rateNoiseMps);
  // A rate has no correlated error. Like its noise, that is NaN where there is no ephemeris.
  const rateCorrelatedMps = sigmas.rateNoiseMps.map((noise) => (Number.isNaN(noise) ? NaN : 0));
  put(reductions.slowSigma, sigmas.correlatedM, rateCorrelatedMps);
  put(reductions.reflectionSigma, sigmas.multipathM, sigmas.rateMultipathMps);
  return { standing, reductions };
}

function solutionOf(solution: Solution, indices: MeasurementIndices, count: number): Solution1 {
  const { channels, innovations, timeS } = solution;
  const residuals = {
    value: emptyColumn(count),
    variance: emptyColumn(count),
    fate: new Uint8Array(count),
  };
  for (const name of ['pseudorange', 'pseudorangeRate', 'altitude', 'turnRate'] as const) {
    scatter(residuals.value, indices[name], innovations?.[name]?.value);
    scatter(residuals.variance, indices[name], innovations?.[name]?.variance);
    scatter(residuals.fate, indices[name], innovations?.[name]?.usage);
  }
  const others = channels.filter(({ id }) => !BIAS_KEYS.some((key) => key === id));
  return {
    filter: solution.name,
    states: { ...solution.track, ...biasesOf(channels, 'values', timeS.length) },
    biasSigmas: biasesOf(channels, 'sigmas', timeS.length),
    residuals,
    adaptation: Object.fromEntries(others.map(({ id, values }) => [id, values])),
    ...pick(solution, ['positionCovarianceM2', 'velocityCovarianceM2ps2', 'divergence', 'noFix']),
  };
}

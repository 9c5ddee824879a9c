/** Makes today's run from one in format 1. What that format lacks is derived from what it has. */
import { mapColumns } from '@shared/columns';
import { fixStatusOf } from '@shared/insight/fixStatus';
import { coordinatedAttitude } from '@shared/run/attitude';
import { makeChannel } from '@shared/run/channels';
import { pick } from '@shared/run/codecEncode';
import type { AlmanacSatellite, Observations, Receiver } from '@shared/run/receiver';
import type { Fault, Run } from '@shared/run/run';
import type { InnovationColumns, Solution } from '@shared/run/solution';
import type { Reference } from '@shared/run/trajectory';
import { gpsSecondsAt } from '@shared/time/gpsTime';
import { startMsOf } from '@shared/time/utc';
import { almanacCorrections } from '../../sim/receiver';
import {
  BIAS_KEYS,
  Kind,
  ORBIT_KEYS,
  TRACK_KEYS,
  type Measurements1,
  type Recording1,
  type Run1,
  type Solution1,
} from './format1';

/**
 * For each row of today's tables, the index of its measurement in the one table of format 1. It is
 * `ABSENT` for a rate that was not logged, and for an epoch at which a sensor was not read.
 */
export interface MeasurementIndices {
  pseudorange: Int32Array;
  pseudorangeRate: Int32Array;
  altitude?: Int32Array;
  turnRate?: Int32Array;
}

export const ABSENT = -1;

export function fromFormat1(run: Run1): Run {
  const { recording, solutionOf } = format1Converter(run);
  return { ...recording, solutions: run.solutions.map(solutionOf) };
}

/** An archive keeps each solution apart from its recording, and may have some in each format. */
export function format1Converter(old: Recording1): {
  /** It has no solutions yet. */
  recording: Run;
  solutionOf: (solution: Solution1) => Solution;
} {
  const { timeS, earth, measurements } = old.recording;
  const { indices, firstOfEpoch } = indexMeasurements(measurements);
  if (old.scenario) indices.altitude ??= new Int32Array(timeS.length).fill(ABSENT);
  const recording = {
    ...originOf(old),
    earth,
    timeS,
    receivers: [receiverOf(old, indices, firstOfEpoch)],
    sky: {
      ...old.sky,
      visibility: old.scenario ? ('predicted' as const) : ('observed' as const),
      geometry: old.geometry,
    },
    solutions: [],
  };
  return { recording, solutionOf: (solution) => solutionOf(solution, recording, indices) };
}

type Origin = Omit<Run, 'earth' | 'timeS' | 'receivers' | 'sky' | 'solutions'>;

function originOf({ scenario, observation, truth, recording: { timeS } }: Recording1): Origin {
  if (observation) {
    const { name, files, notes, path, truthName = 'truth' } = observation;
    return {
      provenance: { name, files, notes },
      ...pick(observation, ['startGpsS', 'startUtc', 'isStation']),
      path: { timeS, track: path, channels: [] },
      ...(truth && {
        truth: { name: truthName, timeS, track: pick(truth.states, TRACK_KEYS), channels: [] },
      }),
    };
  }
  if (!scenario || !truth) throw new Error('The run is neither real nor simulated');

  const track = pick(truth.states, TRACK_KEYS);
  const flown: Reference = {
    name: 'truth',
    timeS,
    track,
    attitude: coordinatedAttitude(timeS, track),
    channels: BIAS_KEYS.map((id) => makeChannel(id, truth.states[id])),
  };
  return {
    provenance: { name: scenario.name, scenario, files: [], notes: [] },
    startGpsS: gpsSecondsAt(startMsOf(scenario)),
    ...pick(scenario, ['startUtc']),
    isStation: false,
    path: flown,
    truth: flown,
    knownEvents: {
      waypointTimesS: truth.waypointTimesS,
      phaseEndsS: scenario.phaseEndsS,
      faults: truth.faults?.map(faultOf) ?? [],
    },
  };
}

/** Format 1 has only a fault's title, of which the simulator wrote three kinds. */
function faultOf(fault: Pick<Fault, 'title' | 'startS' | 'endS'>): Fault {
  const satellite = /^([GRECJISX]\d\d)’s clock/.exec(fault.title)?.[1];
  if (satellite) return { kind: 'clockRamp', satellite, ...fault };
  return { kind: fault.title === 'The altimeter sticks' ? 'stuckAltimeter' : 'outage', ...fault };
}

function indexMeasurements({ firstOfEpoch: firstIndex, kind }: Measurements1): {
  indices: MeasurementIndices;
  firstOfEpoch: Uint32Array;
} {
  const epochs = firstIndex.length - 1;
  const absent = (length: number): Int32Array => new Int32Array(length).fill(ABSENT);
  let rows = 0;
  for (const each of kind) if (each === Kind.range) rows++;
  const indices: MeasurementIndices = { pseudorange: absent(rows), pseudorangeRate: absent(rows) };
  const firstOfEpoch = new Uint32Array(epochs + 1);

  let row = -1;
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (let i = firstIndex[epoch]; i < firstIndex[epoch + 1]; i++) {
      if (kind[i] === Kind.range) indices.pseudorange[++row] = i;
      else if (kind[i] === Kind.rangeRate) indices.pseudorangeRate[row] = i;
      else if (kind[i] === Kind.altitude) (indices.altitude ??= absent(epochs))[epoch] = i;
      else (indices.turnRate ??= absent(epochs))[epoch] = i;
    }
    firstOfEpoch[epoch + 1] = row + 1;
  }
  return { indices, firstOfEpoch };
}

function gather(column: Float64Array, indices: Int32Array): Float64Array {
  const values = new Float64Array(indices.length);
  for (let row = 0; row < indices.length; row++) {
    values[row] = indices[row] === ABSENT ? NaN : column[indices[row]];
  }
  return values;
}

/** Where there is no measurement, `codes` stays as it is. */
function gatherCodes<Codes extends Uint8Array | Int16Array>(
  codes: Codes,
  column: Codes,
  indices: Int32Array,
): Codes {
  for (let row = 0; row < indices.length; row++) {
    if (indices[row] !== ABSENT) codes[row] = column[indices[row]];
  }
  return codes;
}

function receiverOf(
  { scenario, recording }: Recording1,
  indices: MeasurementIndices,
  firstOfEpoch: Uint32Array,
): Receiver {
  const { timeS, measurements, satellites, dataSheet } = recording;
  const { value, standing, reductions } = measurements;
  const rows = indices.pseudorange.length;
  const status = new Uint8Array(rows);
  if (standing) gatherCodes(status, standing, indices.pseudorange);
  const rateStatus = status.slice();
  if (standing) gatherCodes(rateStatus, standing, indices.pseudorangeRate);
  const observations = {
    firstOfEpoch,
    signal: gatherCodes(new Int16Array(rows), measurements.satellite, indices.pseudorange),
    pseudorangeM: gather(value, indices.pseudorange),
    pseudorangeRateMps: gather(value, indices.pseudorangeRate),
    status,
    rateStatus,
  };
  return {
    role: 'rover',
    timeS,
    isSequential: scenario?.receiver.channels === 'one',
    // Format 1 does not say which of a real receiver's L1 signals was read.
    signals: satellites.map(({ id }) => ({ satellite: id, code: scenario ? '1C' : '1' })),
    observations,
    ...(reductions ? realModel(reductions, indices) : almanacModel(recording, observations)),
    ...pick(recording, ['atmosphere', 'initialEstimate']),
    ...(indices.altitude && { altitudeM: gather(value, indices.altitude) }),
    ...(indices.turnRate && { turnRateRadps: gather(value, indices.turnRate) }),
    restarts: recording.freshStarts ?? [],
    ...(dataSheet && { dataSheet: dataSheetOf(dataSheet) }),
  };
}

function dataSheetOf(old: NonNullable<Run1['recording']['dataSheet']>): Receiver['dataSheet'] {
  const { rangeNoiseM, rangeRateNoiseMps, ...rest } = old;
  return { pseudorangeNoiseM: rangeNoiseM, pseudorangeRateNoiseMps: rangeRateNoiseMps, ...rest };
}

type MeasurementModel = Pick<Receiver, 'corrections' | 'errorSigmas' | 'orbits'>;

function realModel(
  reductions: NonNullable<Measurements1['reductions']>,
  { pseudorange, pseudorangeRate }: MeasurementIndices,
): MeasurementModel {
  const states = mapColumns(pick(reductions, ORBIT_KEYS), (column) => gather(column, pseudorange));
  return {
    corrections: {
      pseudorangeM: { combined: gather(reductions.correction, pseudorange) },
      pseudorangeRateMps: gather(reductions.correction, pseudorangeRate),
    },
    errorSigmas: {
      noiseM: gather(reductions.noiseSigma, pseudorange),
      correlatedM: gather(reductions.slowSigma, pseudorange),
      multipathM: gather(reductions.reflectionSigma, pseudorange),
      rateNoiseMps: gather(reductions.noiseSigma, pseudorangeRate),
      rateMultipathMps: gather(reductions.reflectionSigma, pseudorangeRate),
    },
    orbits: { kind: 'transmitStates', states },
  };
}

/** In format 1 each filter worked out the satellites' clock corrections for itself, from the fits. */
function almanacModel(
  { timeS, satellites }: Run1['recording'],
  observations: Observations,
): MeasurementModel {
  const almanac = satellites as AlmanacSatellite[];
  return {
    corrections: almanacCorrections(timeS, observations, almanac),
    orbits: { kind: 'almanac', satellites: almanac },
  };
}

function solutionOf(
  old: Solution1,
  recording: Run,
  { pseudorange, pseudorangeRate, altitude, turnRate }: MeasurementIndices,
): Solution {
  const { states, biasSigmas, adaptation, residuals } = old;
  const innovationsAt = (indices: Int32Array): InnovationColumns => ({
    value: gather(residuals.value, indices),
    variance: gather(residuals.variance, indices),
    usage: gatherCodes<Uint8Array>(new Uint8Array(indices.length), residuals.fate, indices),
  });
  const estimates = {
    timeS: recording.timeS,
    track: pick(states, TRACK_KEYS),
    channels: [
      ...BIAS_KEYS.map((id) => makeChannel(id, states[id], biasSigmas[id])),
      ...Object.entries(adaptation).map(([id, values]) => makeChannel(id, values)),
    ],
    ...pick(old, ['positionCovarianceM2', 'velocityCovarianceM2ps2', 'divergence', 'noFix']),
    innovations: {
      pseudorange: innovationsAt(pseudorange),
      pseudorangeRate: innovationsAt(pseudorangeRate),
      ...(altitude && { altitude: innovationsAt(altitude) }),
      ...(turnRate && { turnRate: innovationsAt(turnRate) }),
    },
  };
  const status = fixStatusOf(recording, estimates);
  return { name: old.filter, source: { kind: 'filter' }, status, ...estimates };
}

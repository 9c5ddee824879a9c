/**
 * From a run in memory to run format 2. No column is copied, and nothing is stored that is not
 * named.
 */
import type { Columns } from '../columns';
import type { OrbitSamples } from '../sky/sky';
import {
  KEYS,
  type EncodedColumn,
  type EncodedInnovations,
  type EncodedReceiver,
  type EncodedRecording,
  type EncodedRun,
  type EncodedSolution,
  type EncodedTrajectory,
} from './codecSchema';
import type { InitialEstimate, Orbit, Receiver } from './receiver';
import type { Run, RunSky } from './run';
import type { InnovationColumns, Solution } from './solution';
import type { Trajectory } from './trajectory';

/** The choice of a reference is not encoded here. The run's analysis has it, as `reference`. */
export function encodeRun(run: Run): EncodedRun {
  const { provenance, timeS, truth, knownEvents } = run;
  return {
    format: 2,
    provenance: pick(provenance, ['name', 'scenario', 'files', 'notes']),
    earth: run.earth,
    startGpsS: run.startGpsS,
    startUtc: run.startUtc,
    timeS: run.timeS,
    path: run.path === truth ? undefined : encodeTrajectory(run.path, timeS),
    isStation: run.isStation,
    receivers: run.receivers.map((receiver) => encodeReceiver(receiver, timeS)),
    sky: run.sky && encodeSky(run.sky),
    truth: truth && {
      ...pick(truth, ['name', 'isSurveyedPoint']),
      ...encodeTrajectory(truth, timeS),
    },
    knownEvents: knownEvents && {
      ...pick(knownEvents, ['waypointTimesS', 'phaseEndsS']),
      faults: knownEvents.faults.map((fault) =>
        pick(fault, ['kind', 'satellite', 'title', 'startS', 'endS']),
      ),
    },
    solutions: run.solutions.map((solution) => encodeSolution(solution, timeS)),
  };
}

function encodeSolution(solution: Solution, runTimeS: Float64Array): EncodedSolution {
  const { source, innovations, divergence } = solution;
  return {
    format: 2,
    name: solution.name,
    source:
      source.kind === 'filter'
        ? pick(source, ['kind'])
        : pick(source, ['kind', 'file', 'format', 'notes']),
    ...encodeTrajectory(solution, runTimeS),
    status: solution.status,
    positionCovarianceM2: encodeColumns(solution.positionCovarianceM2, KEYS.covariance),
    velocityCovarianceM2ps2: encodeColumns(solution.velocityCovarianceM2ps2, KEYS.covariance),
    innovations: innovations && {
      pseudorange: encodeInnovations(innovations.pseudorange),
      pseudorangeRate: encodeInnovations(innovations.pseudorangeRate),
      altitude: innovations.altitude && encodeInnovations(innovations.altitude),
      turnRate: innovations.turnRate && encodeInnovations(innovations.turnRate),
    },
    divergence: divergence && pick(divergence, ['timeS', 'reason']),
    noFix: solution.noFix,
  };
}

function encodeInnovations(columns: InnovationColumns): EncodedInnovations {
  return { ...encodeColumns(columns, ['value', 'variance']), usage: columns.usage };
}

function encodeTrajectory(trajectory: Trajectory, runTimeS: Float64Array): EncodedTrajectory {
  const { timeS, track, attitude, channels } = trajectory;
  return {
    timeS: timeS === runTimeS ? undefined : timeS,
    track: encodeColumns(track, KEYS.track),
    attitude: attitude && encodeColumns(attitude, KEYS.attitude),
    channels: channels.map((channel) => ({
      ...pick(channel, ['id', 'label', 'unit']),
      values: encodeColumn(channel.values),
      sigmas: channel.sigmas && encodeColumn(channel.sigmas),
    })),
  };
}

function encodeReceiver(receiver: Receiver, runTimeS: Float64Array): EncodedReceiver {
  const { observations, corrections, errorSigmas, dataSheet } = receiver;
  const terms = KEYS.corrections.filter((term) => corrections.pseudorangeM[term]);
  return {
    role: receiver.role,
    timeS: receiver.timeS === runTimeS ? undefined : receiver.timeS,
    isSequential: receiver.isSequential,
    signals: receiver.signals.map((signal) => pick(signal, ['satellite', 'code'])),
    observations: {
      ...pick(observations, ['firstOfEpoch', 'signal', 'status', 'rateStatus']),
      ...encodeColumns(observations, ['pseudorangeM', 'pseudorangeRateMps']),
      cn0DbHz: observations.cn0DbHz && encodeColumn(observations.cn0DbHz),
    },
    corrections: {
      pseudorangeM: encodeColumns(corrections.pseudorangeM as Required<Terms>, terms),
      pseudorangeRateMps: encodeColumn(corrections.pseudorangeRateMps),
    },
    errorSigmas: errorSigmas && encodeColumns(errorSigmas, KEYS.errorSigmas),
    orbits: encodeOrbits(receiver.orbits),
    atmosphere: pick(receiver.atmosphere, KEYS.atmosphere),
    altitudeM: receiver.altitudeM && encodeColumn(receiver.altitudeM),
    turnRateRadps: receiver.turnRateRadps && encodeColumn(receiver.turnRateRadps),
    initialEstimate: encodeEstimate(receiver.initialEstimate),
    restarts: receiver.restarts.map((restart) => ({
      epoch: restart.epoch,
      estimate: encodeEstimate(restart.estimate),
    })),
    dataSheet: dataSheet && {
      ...pick(dataSheet, [...KEYS.dataSheet, 'satelliteErrorM']),
      gyro: dataSheet.gyro && pick(dataSheet.gyro, KEYS.gyro),
    },
  };
}

type Terms = Receiver['corrections']['pseudorangeM'];

function encodeOrbits(orbits: Receiver['orbits']): EncodedReceiver['orbits'] {
  if (orbits.kind === 'transmitStates') {
    return { kind: 'transmitStates', states: encodeColumns(orbits.states, KEYS.orbitSamples) };
  }
  const satellites = orbits.satellites.map((satellite) => ({
    id: satellite.id,
    orbit: encodeOrbit(satellite.orbit),
    clockFits: satellite.clockFits.map((fit) => pick(fit, KEYS.clockFit)),
  }));
  return { kind: 'almanac', satellites };
}

function encodeOrbit(orbit: Orbit): Orbit {
  return orbit.kind === 'circular'
    ? { kind: 'circular', ...pick(orbit, KEYS.circularOrbit) }
    : { kind: 'tabulated', stepS: orbit.stepS, samples: encodeSamples(orbit.samples) };
}

function encodeSamples(samples: OrbitSamples): OrbitSamples {
  return pick(samples, KEYS.orbitSamples);
}

function encodeEstimate(estimate: InitialEstimate): EncodedReceiver['initialEstimate'] {
  return {
    ...pick(estimate, KEYS.estimate),
    position: pick(estimate.position, KEYS.position),
    velocityNedMps: pick(estimate.velocityNedMps, KEYS.vector),
  };
}

function encodeSky(sky: RunSky): EncodedRecording['sky'] {
  return {
    ...pick(sky, ['maskRad', 'stepS', 'visibility']),
    satellites: sky.satellites.map((each) => ({
      id: each.id,
      samples: encodeSamples(each.samples),
    })),
    geometry: encodeColumns(sky.geometry, KEYS.geometry),
  };
}

function encodeColumn(column: Float64Array): EncodedColumn {
  return column.every(Number.isNaN) ? null : column;
}

function encodeColumns<Key extends string>(
  columns: Columns<NoInfer<Key>>,
  keys: readonly Key[],
): Record<Key, EncodedColumn> {
  const entries = keys.map((key) => [key, encodeColumn(columns[key])]);
  return Object.fromEntries(entries) as Record<Key, EncodedColumn>;
}

/**
 * The fields that have the same name in memory as when stored, in the order of `keys`. If one is
 * renamed in memory, the call no longer compiles.
 */
export function pick<Value, Key extends keyof Value>(
  value: Value,
  keys: readonly Key[],
): Pick<Value, Key> {
  const entries = keys.filter((key) => value[key] !== undefined).map((key) => [key, value[key]]);
  return Object.fromEntries(entries) as Pick<Value, Key>;
}

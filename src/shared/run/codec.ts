/**
 * Runs to and from run format 2, which codecSchema.ts defines. Decoding gives back the sharing that
 * the model relies on: a table on the run's epochs has the run's own `timeS`, and a simulation's path
 * is its truth. It trusts its input, so what comes from outside must pass the schema first.
 */
import { emptyColumn, type Columns } from '../columns';
import { pack, unpack } from '../pack';
import { encodeRun, pick } from './codecEncode';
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
import type { Receiver } from './receiver';
import type { Run } from './run';
import type { InnovationColumns, Solution } from './solution';
import type { OpenRun, RunSummary } from './summary';
import type { Trajectory } from './trajectory';

/** A run as bytes, for another thread or for the window. */
export function packOpenRun({ summary, run }: OpenRun): Uint8Array<ArrayBuffer> {
  return pack({ summary, run: encodeRun(run) });
}

/** The columns may be views of `bytes`. */
export function unpackOpenRun(bytes: Uint8Array): OpenRun {
  const { summary, run } = unpack(bytes) as { summary: RunSummary; run: EncodedRun };
  return { summary, run: decodeRun(run, summary.reference) };
}

/** `reference` is that of the run's analysis. */
export function decodeRun(encoded: EncodedRun, reference: string | undefined): Run {
  return {
    ...decodeRecording(encoded),
    ...(reference !== undefined && { referenceSolution: reference }),
    solutions: encoded.solutions.map((solution) => decodeSolution(solution, encoded.timeS)),
  };
}

export function decodeRecording(encoded: EncodedRecording): Omit<Run, 'solutions'> {
  const { timeS, sky, knownEvents } = encoded;
  const truth = encoded.truth && {
    ...pick(encoded.truth, ['name', 'isSurveyedPoint']),
    ...decodeTrajectory(encoded.truth, timeS),
  };
  const path = encoded.path ? decodeTrajectory(encoded.path, timeS) : truth;
  if (!path) throw new Error('The run has neither a path nor a truth');
  return {
    provenance: pick(encoded.provenance, ['name', 'scenario', 'files', 'notes']),
    ...pick(encoded, ['earth', 'startGpsS', 'startUtc', 'timeS', 'isStation']),
    path,
    receivers: encoded.receivers.map((receiver) => decodeReceiver(receiver, timeS)),
    ...(sky && {
      sky: {
        ...pick(sky, ['maskRad', 'stepS', 'satellites', 'visibility']),
        geometry: new TableDecoder(timeS.length).columns(sky.geometry, KEYS.geometry),
      },
    }),
    ...(truth && { truth }),
    ...(knownEvents && { knownEvents }),
  };
}

export function decodeSolution(encoded: EncodedSolution, runTimeS: Float64Array): Solution {
  const { innovations, timeS = runTimeS } = encoded;
  const table = new TableDecoder(timeS.length);
  return {
    ...pick(encoded, ['name', 'source', 'status', 'divergence', 'noFix']),
    ...decodeTrajectory(encoded, runTimeS),
    positionCovarianceM2: table.columns(encoded.positionCovarianceM2, KEYS.covariance),
    velocityCovarianceM2ps2: table.columns(encoded.velocityCovarianceM2ps2, KEYS.covariance),
    ...(innovations && {
      innovations: {
        pseudorange: decodeInnovations(innovations.pseudorange),
        pseudorangeRate: decodeInnovations(innovations.pseudorangeRate),
        ...(innovations.altitude && { altitude: decodeInnovations(innovations.altitude) }),
        ...(innovations.turnRate && { turnRate: decodeInnovations(innovations.turnRate) }),
      },
    }),
  };
}

function decodeInnovations(encoded: EncodedInnovations): InnovationColumns {
  const table = new TableDecoder(encoded.usage.length);
  return { ...table.columns(encoded, ['value', 'variance']), usage: encoded.usage };
}

function decodeTrajectory(encoded: EncodedTrajectory, runTimeS: Float64Array): Trajectory {
  const { timeS = runTimeS, attitude } = encoded;
  const table = new TableDecoder(timeS.length);
  return {
    timeS,
    track: table.columns(encoded.track, KEYS.track),
    ...(attitude && { attitude: table.columns(attitude, KEYS.attitude) }),
    channels: encoded.channels.map((channel) => ({
      ...pick(channel, ['id', 'label', 'unit']),
      ...table.columns(channel, ['values', 'sigmas']),
    })),
  };
}

function decodeReceiver(encoded: EncodedReceiver, runTimeS: Float64Array): Receiver {
  const { timeS = runTimeS, observations, corrections, errorSigmas, orbits } = encoded;
  const byRow = new TableDecoder(observations.signal.length);
  return {
    ...pick(encoded, ['role', 'isSequential', 'signals', 'atmosphere']),
    timeS,
    observations: {
      ...pick(observations, ['firstOfEpoch', 'signal', 'status', 'rateStatus']),
      ...byRow.columns(observations, ['pseudorangeM', 'pseudorangeRateMps', 'cn0DbHz']),
    },
    corrections: {
      pseudorangeM: byRow.columns(corrections.pseudorangeM, KEYS.corrections),
      ...byRow.columns(corrections, ['pseudorangeRateMps']),
    },
    ...(errorSigmas && { errorSigmas: byRow.columns(errorSigmas, KEYS.errorSigmas) }),
    orbits:
      orbits.kind === 'almanac'
        ? orbits
        : { kind: 'transmitStates', states: byRow.columns(orbits.states, KEYS.orbitSamples) },
    ...new TableDecoder(timeS.length).columns(encoded, ['altitudeM', 'turnRateRadps']),
    ...pick(encoded, ['initialEstimate', 'restarts', 'dataSheet']),
  };
}

/** The columns of one table. Those that were stored as null share one array of NaN. */
class TableDecoder {
  private unknown: Float64Array | undefined;

  constructor(private readonly rows: number) {}

  /** An optional column that was not stored stays missing. */
  columns<Key extends string, Encoded extends Partial<Record<Key, EncodedColumn>>>(
    encoded: Encoded,
    keys: readonly Key[],
  ): { [Name in keyof Pick<Encoded, Key>]: Float64Array } {
    const columns: Partial<Columns<Key>> = {};
    for (const key of keys) {
      const column: EncodedColumn | undefined = encoded[key];
      if (column === undefined) continue;
      columns[key] = column ?? (this.unknown ??= emptyColumn(this.rows));
    }
    return columns as { [Name in keyof Pick<Encoded, Key>]: Float64Array };
  }
}

/**
 * The first step of preprocessing. Each observation gets its satellite's state at transmission, and
 * each epoch a coarse single-point solution, in which RAIM marks the outliers.
 */
import type { Vector3 } from '@shared/geodesy/vector';
import { ObservationStatus } from '@shared/run/receiver';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { gpsSecondsOfCalendar, utcMsAt } from '@shared/time/gpsTime';
import { L1_WAVELENGTH_M, recordAt, transmitStateOf } from '../gnss/gps';
import type {
  BroadcastRecord,
  ObservedEpoch,
  RawObservation,
  TransmitState,
} from '../gnss/observations';
import {
  solvePosition,
  solveVelocity,
  type PositionFix,
  type VelocityFix,
} from '../gnss/singlePoint';

/** So many epochs, spread over the file, are tried to find out whether its times are UTC. */
const TIME_SYSTEM_SAMPLES = 10;

export interface TrackedSignal extends Omit<RawObservation, 'dopplerHz'> {
  /** It is NaN if the receiver logged no Doppler. */
  pseudorangeRateMps: number;
  /** It is undefined if the satellite has no healthy ephemeris for this time. */
  satellite: TransmitState | undefined;
  /** The `ObservationStatus` of the pseudorange, before the elevation mask is applied. */
  status: number;
  isRateOutlier: boolean;
}

export interface EpochSolution {
  /** The time of reception by the receiver's own clock. */
  gpsS: number;
  signals: TrackedSignal[];
  position?: PositionFix;
  velocity?: VelocityFix;
  /** Whether the velocity is missing because the epoch's Doppler values contradict one another. */
  isDopplerInconsistent: boolean;
}

/**
 * It yields one epoch at a time, because keeping a day's signals as objects takes as long as
 * solving them.
 */
export function* solveEpochs(
  epochs: ObservedEpoch[],
  records: BroadcastRecord[],
): Generator<EpochSolution> {
  const inOrder = records.toSorted(
    (a, b) => referenceGpsS(a.ephemeris) - referenceGpsS(b.ephemeris),
  );
  const recordsOf = Map.groupBy(inOrder, ({ id }) => id);
  let lastM: Vector3 | undefined;
  for (const { gpsS, satellites } of epochs) {
    const signals = satellites.map((each) =>
      trackedSignalOf(each, recordsOf.get(each.id) ?? [], gpsS),
    );
    const solution = solveEpoch(gpsS, signals, lastM);
    lastM = solution.position?.positionM ?? lastM;
    yield solution;
  }
}

/**
 * This applies the orbit and clock model of the satellite's constellation, which so far is always
 * GPS. `records` are those of the one satellite.
 */
function trackedSignalOf(
  { id, code, pseudorangeM, dopplerHz, cn0DbHz }: RawObservation,
  records: BroadcastRecord[],
  gpsS: number,
): TrackedSignal {
  const record = recordAt(records, gpsS);
  return {
    id,
    code,
    pseudorangeM,
    pseudorangeRateMps: -L1_WAVELENGTH_M * dopplerHz,
    cn0DbHz,
    satellite: record?.ephemeris.isHealthy
      ? transmitStateOf(record, gpsS, pseudorangeM)
      : undefined,
    status: statusOf(record),
    isRateOutlier: false,
  };
}

function statusOf(record: BroadcastRecord | undefined): number {
  if (!record) return ObservationStatus.noEphemeris;
  return record.ephemeris.isHealthy ? ObservationStatus.valid : ObservationStatus.unhealthy;
}

export function hasEphemeris(
  signal: TrackedSignal,
): signal is TrackedSignal & { satellite: TransmitState } {
  return signal.satellite !== undefined;
}

/** It marks the outliers among `signals`. */
function solveEpoch(
  gpsS: number,
  signals: TrackedSignal[],
  lastM: Vector3 | undefined,
): EpochSolution {
  const usable = signals.filter(hasEphemeris);
  const position = solvePosition(usable, lastM);
  if (!position) return { gpsS, signals, isDopplerInconsistent: false };
  for (const signal of position.excluded) signal.status = ObservationStatus.outlier;

  const withRate = usable.filter(
    ({ status, pseudorangeRateMps }) =>
      status === ObservationStatus.valid && !Number.isNaN(pseudorangeRateMps),
  );
  const velocity = solveVelocity(withRate, position.fit.positionM);
  for (const signal of velocity.excluded) signal.isRateOutlier = true;
  return {
    gpsS,
    signals,
    position: position.fit,
    velocity: velocity.fit,
    isDopplerInconsistent: !velocity.fit && velocity.excluded.length > 0,
  };
}

/**
 * Some converters write UTC where RINEX asks for GPS time, which misplaces each satellite by 70 km.
 * This returns the leap seconds to add if the pseudoranges fit with them and not without, and else 0.
 */
export function missingLeapSeconds(epochs: ObservedEpoch[], records: BroadcastRecord[]): number {
  const stride = Math.ceil(epochs.length / TIME_SYSTEM_SAMPLES);
  const samples = epochs.filter((_, i) => i % stride === 0);
  if (countConsistentFixes(samples, records) > 0) return 0;

  const wholeGpsS = Math.round(epochs[0].gpsS);
  const leapS = wholeGpsS - gpsSecondsOfCalendar(utcMsAt(wholeGpsS));
  return 2 * countConsistentFixes(delayed(samples, leapS), records) > samples.length ? leapS : 0;
}

export function delayed(epochs: ObservedEpoch[], byS: number): ObservedEpoch[] {
  return epochs.map((epoch) => ({ ...epoch, gpsS: epoch.gpsS + byS }));
}

/**
 * Four pseudoranges fit at any time, and so may a few that are picked from more. So a fix counts only
 * if it is redundant and excludes nothing.
 */
function countConsistentFixes(epochs: ObservedEpoch[], records: BroadcastRecord[]): number {
  const consistent = [...solveEpochs(epochs, records)].filter(
    ({ position, signals }) =>
      position !== undefined &&
      position.degreesOfFreedom > 0 &&
      signals.every(({ status }) => status !== ObservationStatus.outlier),
  );
  return consistent.length;
}

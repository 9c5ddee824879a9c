/**
 * What a receiver logged and what the satellites broadcast, as read from files and before any
 * preprocessing. Times are seconds of GPS time.
 */
import type { Vector3 } from '@shared/geodesy/vector';
import type { Ephemeris } from '@shared/scenario/orbitElements';

/** One signal of one satellite at one epoch. A value that was not logged is NaN. */
export interface RawObservation {
  /** The satellite's id as in RINEX, such as "G05". */
  id: string;
  /** The signal's band and tracking mode as in RINEX 3, such as "1C". */
  code: string;
  pseudorangeM: number;
  dopplerHz: number;
  cn0DbHz: number;
}

export interface ObservedEpoch {
  /** The time of reception by the receiver's own clock. */
  gpsS: number;
  /** Each satellite that was tracked appears once. */
  satellites: RawObservation[];
}

/**
 * The polynomial of a satellite's clock error: toc, af0, af1, af2 and TGD (IS-GPS-200, 20.3.3.3.3).
 */
export interface BroadcastClock {
  referenceGpsS: number;
  biasS: number;
  driftSps: number;
  driftRateSps2: number;
  groupDelayS: number;
}

/** One navigation message of one satellite. */
export interface BroadcastRecord {
  id: string;
  ephemeris: Ephemeris;
  clock: BroadcastClock;
  /** The user range accuracy (URA). */
  accuracyM: number;
}

/**
 * The coefficients of the ionospheric delay's amplitude (α) and period (β), as cubics in
 * geomagnetic latitude.
 */
export interface KlobucharTerms {
  alpha: number[];
  beta: number[];
}

export interface Navigation {
  records: BroadcastRecord[];
  klobuchar?: KlobucharTerms;
}

/**
 * A satellite at the time of transmission of one signal. Vectors are on the ECEF axes of that time.
 */
export interface TransmitState {
  positionM: Vector3;
  inertialVelocityMps: Vector3;
  /** The error of its clock for this signal, with the relativistic term and the group delay. */
  clockBiasM: number;
  clockDriftMps: number;
  /** The user range accuracy (URA) that it broadcast. */
  accuracyM: number;
}

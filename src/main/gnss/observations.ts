/** What a real receiver logged, and what the satellites told it. Times are seconds of GPS time. */
import type { Ephemeris } from '@shared/scenario/orbitElements';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';

/** One satellite at one epoch, on L1. A value that was not logged is NaN. */
export interface Observed {
  /** As in RINEX. Only GPS is read so far. */
  id: string;
  rangeM: number;
  dopplerHz: number;
  strengthDbHz: number;
}

export interface ObservedEpoch {
  /** By the receiver's clock. */
  gpsS: number;
  satellites: Observed[];
}

/** IS-GPS-200, 20.3.3.3.3. */
export interface BroadcastClock {
  referenceGpsS: number;
  biasS: number;
  driftSps: number;
  driftRateSps2: number;
  groupDelayS: number;
}

export interface BroadcastRecord {
  id: string;
  ephemeris: Ephemeris;
  clock: BroadcastClock;
  /** The user range accuracy. */
  accuracyM: number;
}

/** Of the amplitude and the period, as cubics in magnetic latitude. */
export interface KlobucharTerms {
  alpha: number[];
  beta: number[];
}

export interface Navigation {
  records: BroadcastRecord[];
  klobuchar?: KlobucharTerms;
}

export const L1_WAVELENGTH_M = SPEED_OF_LIGHT_MPS / 1575.42e6;

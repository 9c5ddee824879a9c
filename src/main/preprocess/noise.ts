/** How far each real measurement is trusted. One set of figures serves every receiver. */
import { clamp } from '@shared/numbers';
import { cosecantOfElevation } from '../gnss/atmosphere';

/** At the zenith, with a strong signal. */
export const RANGE_NOISE_M = 0.4;
export const RATE_NOISE_MPS = 0.02;
/** Of today's orbits and clocks, while a satellite claims the best accuracy that it can, 2.4 m or less. */
export const SATELLITE_ERROR_M = 1;
const BEST_CLAIM_M = 2.4;
/** The broadcast model takes out about half of the ionosphere, but most of the rest passes for clock bias. */
const IONOSPHERE_SHARE = 0.2;
const STRONG_DBHZ = 45;
const WEAKEST_DBHZ = 15;

/** The factor on the noise: from a low path, and from a weak signal, which is often a reflected one. */
export function noiseFactor(elevationRad: number, strengthDbHz: number): number {
  const ofElevation = (1 + cosecantOfElevation(Math.sin(elevationRad)) ** 2) / 2;
  // Old receivers log strength in units of their own.
  const ofStrength =
    strengthDbHz >= WEAKEST_DBHZ / 2
      ? 10 ** ((STRONG_DBHZ - clamp(strengthDbHz, WEAKEST_DBHZ, STRONG_DBHZ)) / 10)
      : 1;
  return Math.sqrt(Math.max(ofElevation, ofStrength));
}

/** Of the errors of a range that last for minutes. */
export function slowSigmaM(ionosphereM: number): number {
  return Math.sqrt(SATELLITE_ERROR_M ** 2 + (IONOSPHERE_SHARE * ionosphereM) ** 2);
}

/** The receiver's noise, and what the satellite admits to beyond the usual. */
export function rangeSigmaM(factor: number, accuracyM: number): number {
  const admittedM2 = Math.max(0, accuracyM ** 2 - BEST_CLAIM_M ** 2) / 4;
  return Math.sqrt((factor * RANGE_NOISE_M) ** 2 + admittedM2);
}

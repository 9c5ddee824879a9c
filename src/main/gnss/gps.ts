/**
 * What is particular to GPS in preprocessing an observation: the wavelength, the choice of ephemeris,
 * and the satellite's orbit and clock. Another constellation needs a file like this one, which
 * `trackedSignalOf` in preprocess/epochSolutions.ts would then choose by the letter of the satellite's id. It
 * also needs its records read (formats/rinex), and a clock unknown of its own (singlePoint.ts).
 *
 * For a pseudorange P that is received when the receiver's clock reads t (IS-GPS-200, 20.3.3.3.3):
 *
 *     t_sv = t − P/c                                     the satellite clock's reading at transmission
 *     Δt   = af0 + af1 (t_sv − toc) + af2 (t_sv − toc)²
 *     r    = the broadcast orbit at t_sv − Δt
 *     c δt = c (Δt − TGD) − 2 r·v/c                      the clock error on L1
 *
 * The error of the receiver's clock is in both t and P, so it cancels in t_sv.
 */
import { inertialVelocity, WGS_84 } from '@shared/geodesy/earth';
import { dot, scale, subtract, type Vector3 } from '@shared/geodesy/vector';
import { ephemerisAt } from '@shared/scenario/ephemerides';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { keplerPositionEcefM } from './kepler';
import type { BroadcastRecord, TransmitState } from './observations';

export const L1_WAVELENGTH_M = SPEED_OF_LIGHT_MPS / 1575.42e6;

/** The velocity is the difference between two positions that are this far apart in time. */
const VELOCITY_STEP_S = 1e-3;

export function isGps(satelliteId: string): boolean {
  return satelliteId.startsWith('G');
}

/** Among one satellite's records, finds the one whose ephemeris is valid at that time, if any is. */
export function recordAt(
  records: readonly BroadcastRecord[],
  gpsS: number,
): BroadcastRecord | undefined {
  const ephemerides = records.map(({ ephemeris }) => ephemeris);
  const chosen = ephemerisAt(ephemerides, gpsS);
  return records.find(({ ephemeris }) => ephemeris === chosen);
}

export function transmitStateOf(
  { ephemeris, clock, accuracyM }: BroadcastRecord,
  receiveGpsS: number,
  pseudorangeM: number,
): TransmitState {
  const travelS = pseudorangeM / SPEED_OF_LIGHT_MPS;
  const clockAgeS = receiveGpsS - clock.referenceGpsS - travelS;
  const biasS = clock.biasS + clockAgeS * (clock.driftSps + clockAgeS * clock.driftRateSps2);
  const elapsedS = receiveGpsS - referenceGpsS(ephemeris) - travelS - biasS;
  const positionM = keplerPositionEcefM(ephemeris, elapsedS);
  const velocityMps = keplerPositionEcefM(ephemeris, elapsedS + VELOCITY_STEP_S);
  scale(velocityMps, subtract(velocityMps, velocityMps, positionM), 1 / VELOCITY_STEP_S);
  return {
    positionM,
    clockBiasM:
      SPEED_OF_LIGHT_MPS * (biasS - clock.groupDelayS) + relativisticBiasM(positionM, velocityMps),
    clockDriftMps: SPEED_OF_LIGHT_MPS * (clock.driftSps + 2 * clockAgeS * clock.driftRateSps2),
    inertialVelocityMps: inertialVelocity(velocityMps, WGS_84, positionM, velocityMps),
    accuracyM,
  };
}

/** The relativistic clock term, −2 r·v/c. It has the same value on ECEF and on inertial axes. */
export function relativisticBiasM(positionM: Vector3, velocityMps: Vector3): number {
  return (-2 * dot(positionM, velocityMps)) / SPEED_OF_LIGHT_MPS;
}

/** Where a satellite was when it sent, and how its clock stood (IS-GPS-200, 20.3.3.3.3). */
import { inertialVelocity, WGS_84 } from '@shared/geodesy/earth';
import { dot, scale, subtract, type Vector3 } from '@shared/geodesy/vector';
import type { BroadcastRecord } from './observations';
import { ephemerisAt } from '@shared/scenario/ephemerides';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { keplerPositionEcefM } from './kepler';

const DIFFERENCE_S = 1e-3;

/** On the Earth's axes as they stood then. */
export interface Transmitter {
  positionM: Vector3;
  inertialVelocityMps: Vector3;
  /** For L1, with the relativistic term and the group delay. */
  clockBiasM: number;
  clockDriftMps: number;
}

/** Of one satellite's records, the one whose ephemeris holds at that time, if any does. */
export function recordAt(
  records: readonly BroadcastRecord[],
  gpsS: number,
): BroadcastRecord | undefined {
  const ephemerides = records.map(({ ephemeris }) => ephemeris);
  const chosen = ephemerisAt(ephemerides, gpsS);
  return records.find(({ ephemeris }) => ephemeris === chosen);
}

/** A time of reception less its pseudorange is the satellite clock's reading, whatever the receiver's error. */
export function transmitterOf(
  { ephemeris, clock }: BroadcastRecord,
  receiveGpsS: number,
  rangeM: number,
): Transmitter {
  const travelS = rangeM / SPEED_OF_LIGHT_MPS;
  const clockAgeS = receiveGpsS - clock.referenceGpsS - travelS;
  const biasS = clock.biasS + clockAgeS * (clock.driftSps + clockAgeS * clock.driftRateSps2);
  const elapsedS = receiveGpsS - referenceGpsS(ephemeris) - travelS - biasS;
  const positionM = keplerPositionEcefM(ephemeris, elapsedS);
  const velocityMps = keplerPositionEcefM(ephemeris, elapsedS + DIFFERENCE_S);
  scale(velocityMps, subtract(velocityMps, velocityMps, positionM), 1 / DIFFERENCE_S);
  return {
    positionM,
    clockBiasM:
      SPEED_OF_LIGHT_MPS * (biasS - clock.groupDelayS) + relativisticBiasM(positionM, velocityMps),
    clockDriftMps: SPEED_OF_LIGHT_MPS * (clock.driftSps + 2 * clockAgeS * clock.driftRateSps2),
    inertialVelocityMps: inertialVelocity(velocityMps, WGS_84, positionM, velocityMps),
  };
}

/** −2 r·v/c, which is the same on turning axes. */
export function relativisticBiasM(positionM: Vector3, velocityMps: Vector3): number {
  return (-2 * dot(positionM, velocityMps)) / SPEED_OF_LIGHT_MPS;
}

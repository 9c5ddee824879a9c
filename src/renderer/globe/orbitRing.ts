import { inertialVelocity, type Earth } from '@shared/geodesy/earth';
import { addScaled, cross, normalize, scale, vector, type Vector3 } from '@shared/geodesy/vector';
import type { SatelliteMotion } from '@shared/sky/sky';

const SEGMENTS = 96;

/** The circle through a satellite in its orbital plane, as that plane stands at the moment. */
export function orbitRingEcefM(earth: Earth, motion: SatelliteMotion): Vector3[] {
  const { positionEcefM, velocityEcefMps } = motion;
  const velocityMps = inertialVelocity(vector(), earth, positionEcefM, velocityEcefMps);
  const pole = normalize(vector(), cross(vector(), positionEcefM, velocityMps));
  const quarterTurnAheadM = cross(vector(), pole, positionEcefM);
  return Array.from({ length: SEGMENTS + 1 }, (_, segment) => {
    const angleRad = (2 * Math.PI * segment) / SEGMENTS;
    const pointM = scale(vector(), positionEcefM, Math.cos(angleRad));
    return addScaled(pointM, pointM, quarterTurnAheadM, Math.sin(angleRad));
  });
}

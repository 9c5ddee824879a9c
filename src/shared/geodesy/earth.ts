import { GPS_EARTH_RATE_RADPS } from '../units';
import { addScaled, setVector, vector, type Vector3 } from './vector';

export interface Earth {
  semiMajorAxisM: number;
  inverseFlattening: number;
  rotationRadps: number;
}

export const WGS_84: Earth = {
  semiMajorAxisM: 6_378_137,
  inverseFlattening: 298.257223563,
  rotationRadps: GPS_EARTH_RATE_RADPS,
};

export interface Geodetic {
  latRad: number;
  lonRad: number;
  /** Above the ellipsoid. */
  heightM: number;
}

export function eccentricitySquared(earth: Earth): number {
  const flattening = 1 / earth.inverseFlattening;
  return flattening * (2 - flattening);
}

const axisCrossPositionM = vector();

/** out = v + ω × r: an Earth-relative velocity as seen from inertial space, on the same axes. */
export function inertialVelocity(
  out: Vector3,
  earth: Earth,
  positionEcefM: Vector3,
  velocityEcefMps: Vector3,
): Vector3 {
  setVector(axisCrossPositionM, -positionEcefM.y, positionEcefM.x, 0);
  return addScaled(out, velocityEcefMps, axisCrossPositionM, earth.rotationRadps);
}

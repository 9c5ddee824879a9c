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
  /** The height above the ellipsoid. */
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

/**
 * Converts ECEF to geodetic coordinates. It iterates on the point where the normal meets the
 * Earth's axis, which works at the poles too.
 */
export function geodeticOf(earth: Earth, { x, y, z }: Vector3): Geodetic {
  const e2 = eccentricitySquared(earth);
  const fromAxisM = Math.sqrt(x * x + y * y);
  let liftedM = z;
  let normalRadiusM = earth.semiMajorAxisM;
  for (let i = 0; i < 6; i++) {
    const sinLat = liftedM / Math.sqrt(fromAxisM ** 2 + liftedM ** 2) || 0;
    normalRadiusM = earth.semiMajorAxisM / Math.sqrt(1 - e2 * sinLat ** 2);
    liftedM = z + normalRadiusM * e2 * sinLat;
  }
  return {
    latRad: Math.atan2(liftedM, fromAxisM),
    lonRad: Math.atan2(y, x),
    heightM: Math.sqrt(fromAxisM ** 2 + liftedM ** 2) - normalRadiusM,
  };
}

import { setVector, vector, type Vector3 } from '@shared/geodesy/vector';
import type { CircularOrbit } from '@shared/run/recording';

export interface OrbitState {
  positionM: Vector3;
  /** Relative to inertial space, not to the turning Earth. */
  inertialVelocityMps: Vector3;
}

export function emptyOrbitState(): OrbitState {
  return { positionM: vector(), inertialVelocityMps: vector() };
}

/** The satellite at `timeS`, on the Earth's axes as they stand after turning by `earthAngleRad`. */
export function propagateOrbit(
  out: OrbitState,
  orbit: CircularOrbit,
  timeS: number,
  earthAngleRad: number,
): OrbitState {
  const meanMotionRadps = (2 * Math.PI) / orbit.periodS;
  const argumentOfLatitudeRad = meanMotionRadps * (timeS - orbit.timeOfNodeS);
  const cosArgument = Math.cos(argumentOfLatitudeRad);
  const sinArgument = Math.sin(argumentOfLatitudeRad);
  const cosNode = Math.cos(orbit.nodeRad - earthAngleRad);
  const sinNode = Math.sin(orbit.nodeRad - earthAngleRad);
  const cosInclination = Math.cos(orbit.inclinationRad);
  const sinInclination = Math.sin(orbit.inclinationRad);

  const { radiusM } = orbit;
  setVector(
    out.positionM,
    radiusM * (cosArgument * cosNode - sinArgument * cosInclination * sinNode),
    radiusM * (cosArgument * sinNode + sinArgument * cosInclination * cosNode),
    radiusM * sinArgument * sinInclination,
  );
  const speedMps = radiusM * meanMotionRadps;
  setVector(
    out.inertialVelocityMps,
    speedMps * (-sinArgument * cosNode - cosArgument * cosInclination * sinNode),
    speedMps * (-sinArgument * sinNode + cosArgument * cosInclination * cosNode),
    speedMps * cosArgument * sinInclination,
  );
  return out;
}

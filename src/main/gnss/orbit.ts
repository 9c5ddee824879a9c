/**
 * Propagates the orbits of a simulated sky. A circular orbit has the argument of latitude
 * u = 2π (t − t_node)/period, and any other is interpolated in its table.
 */
import { inertialVelocity, type Earth } from '@shared/geodesy/earth';
import { setVector, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import type { CircularOrbit, Orbit, TabulatedOrbit } from '@shared/run/receiver';
import { interpolatePosition } from '@shared/sky/sky';

export interface OrbitState {
  positionM: Vector3;
  /** It is relative to inertial space, and not to the rotating Earth. */
  inertialVelocityMps: Vector3;
}

export function emptyOrbitState(): OrbitState {
  return { positionM: vector(), inertialVelocityMps: vector() };
}

/** Gives the satellite's state at `timeS`, on the ECEF axes of `axesTimeS`. */
export function propagateOrbit(
  out: OrbitState,
  orbit: Orbit,
  earth: Earth,
  timeS: number,
  axesTimeS: number,
): OrbitState {
  if (orbit.kind === 'circular') {
    return propagateCircle(out, orbit, timeS, earth.rotationRadps * axesTimeS);
  }
  readTable(out, orbit, earth, timeS);
  const turnRad = earth.rotationRadps * (axesTimeS - timeS);
  turnAxes(out.positionM, turnRad);
  turnAxes(out.inertialVelocityMps, turnRad);
  return out;
}

/** Rewrites a vector in place, on axes that have rotated east about z by `angleRad`. */
export function turnAxes(v: Vector3, angleRad: number): Vector3 {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  return setVector(v, cos * v.x + sin * v.y, cos * v.y - sin * v.x, v.z);
}

function readTable(out: OrbitState, orbit: TabulatedOrbit, earth: Earth, timeS: number): void {
  const { samples, stepS } = orbit;
  const { positionM, inertialVelocityMps: velocityMps } = out;
  // The velocity is the displacement over one second.
  interpolatePosition(velocityMps, samples, stepS, timeS + 0.5);
  subtract(velocityMps, velocityMps, interpolatePosition(positionM, samples, stepS, timeS - 0.5));
  interpolatePosition(positionM, samples, stepS, timeS);
  inertialVelocity(velocityMps, earth, positionM, velocityMps);
}

function propagateCircle(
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

import { inertialVelocity, type Earth } from '@shared/geodesy/earth';
import { setVector, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import type { CircularOrbit, Orbit, TabulatedOrbit } from '@shared/run/receiver';
import { interpolatePosition } from '@shared/sky/sky';

export interface OrbitState {
  positionM: Vector3;
  /** Relative to inertial space, not to the turning Earth. */
  inertialVelocityMps: Vector3;
}

export function emptyOrbitState(): OrbitState {
  return { positionM: vector(), inertialVelocityMps: vector() };
}

/** The satellite at `timeS`, on the Earth's axes as they stand at `axesTimeS`. */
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

/** The same vector, on axes that have turned east by `angleRad`. */
export function turnAxes(v: Vector3, angleRad: number): Vector3 {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  return setVector(v, cos * v.x + sin * v.y, cos * v.y - sin * v.x, v.z);
}

function readTable(out: OrbitState, orbit: TabulatedOrbit, earth: Earth, timeS: number): void {
  const { samples, stepS } = orbit;
  const { positionM, inertialVelocityMps: velocityMps } = out;
  // The displacement over one second.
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

import type { InitialEstimate } from '@shared/run/receiver';
import { ACCELERATION, AXES, POSITION, VELOCITY, type StateSetter } from '../parts';

export function startPositionAndVelocity(setState: StateSetter, start: InitialEstimate): void {
  const { horizontalSigmaM, verticalSigmaM, velocityNedMps } = start;
  const sigmasM = [horizontalSigmaM, horizontalSigmaM, verticalSigmaM];
  const velocitiesMps = [velocityNedMps.x, velocityNedMps.y, velocityNedMps.z];
  for (const axis of AXES) {
    setState(POSITION + axis, 0, sigmasM[axis]);
    setState(VELOCITY + axis, velocitiesMps[axis], start.velocitySigmaMps);
  }
}

export function startAcceleration(setState: StateSetter, start: InitialEstimate): void {
  for (const axis of AXES) setState(ACCELERATION + axis, 0, start.accelerationSigmaMps2);
}

import { inertialVelocity } from '@shared/geodesy/earth';
import type { LevelFrame } from '@shared/geodesy/levelFrame';
import {
  dot,
  norm,
  scale,
  setVector,
  subtract,
  vector,
  type Vector3,
} from '@shared/geodesy/vector';
import type { Orbit } from '@shared/run/receiver';
import type { OrbitSamples } from '@shared/sky/sky';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { emptyOrbitState, propagateOrbit } from './orbit';

const TYPICAL_TRAVEL_TIME_S = 0.075;

/** Each pass shrinks the error by range rate over c, so two leave under 0.1 mm for GPS. */
const LIGHT_TIME_PASSES = 2;

/** The path of a signal from a satellite to a receiver. One instance is traced again and again. */
export class SignalPath {
  /** From where the satellite was when it sent, with the Earth's turn since then (Eq. 3.36). */
  rangeM = 0;
  /** Eq. 3.37. */
  rangeRateMps = 0;
  sinElevation = 0;
  /** Unit vector from the receiver to the satellite. */
  readonly directionEcef = vector();
  readonly directionLevel = vector();
  /** The satellite's inertial velocity minus the receiver's. */
  readonly relativeVelocityEcefMps = vector();

  private readonly satellite = emptyOrbitState();

  trace(orbit: Orbit, receiveTimeS: number, receiver: LevelFrame, velocityLevelMps: Vector3): this {
    const { satellite, directionEcef } = this;
    let travelTimeS = TYPICAL_TRAVEL_TIME_S;
    for (let pass = 0; pass < LIGHT_TIME_PASSES; pass++) {
      propagateOrbit(satellite, orbit, receiver.earth, receiveTimeS - travelTimeS, receiveTimeS);
      this.rangeM = norm(subtract(directionEcef, satellite.positionM, receiver.positionEcefM));
      travelTimeS = this.rangeM / SPEED_OF_LIGHT_MPS;
    }
    return this.finish(receiver, velocityLevelMps);
  }

  /** From a satellite whose state when it sent is known: row `index` of `sent`. */
  traceFrom(
    sent: OrbitSamples,
    index: number,
    receiver: LevelFrame,
    velocityLevelMps: Vector3,
  ): this {
    const { positionM, inertialVelocityMps } = this.satellite;
    setVector(positionM, sent.xM[index], sent.yM[index], sent.zM[index]);
    setVector(inertialVelocityMps, sent.xMps[index], sent.yMps[index], sent.zMps[index]);
    this.rangeM = norm(subtract(this.directionEcef, positionM, receiver.positionEcefM));
    return this.finish(receiver, velocityLevelMps);
  }

  private finish(receiver: LevelFrame, velocityLevelMps: Vector3): this {
    const { satellite, directionEcef, relativeVelocityEcefMps: velocityMps } = this;
    scale(directionEcef, directionEcef, 1 / this.rangeM);
    this.sinElevation = -receiver.fromEcef(this.directionLevel, directionEcef).z;

    receiver.toEcef(velocityMps, velocityLevelMps);
    inertialVelocity(velocityMps, receiver.earth, receiver.positionEcefM, velocityMps);
    subtract(velocityMps, satellite.inertialVelocityMps, velocityMps);
    this.rangeRateMps = dot(directionEcef, velocityMps);
    return this;
  }
}

/**
 * The geometry of a signal that reaches a receiver at r, at time t (Kruczynski Eq. 3.36 and 3.37):
 *
 *     range        ρ = |rₛ(t − ρ/c) − r|            with rₛ on the ECEF axes of time t
 *     range rate   ρ̇ = u · (vₛ − v − ω × r)         with u = (rₛ − r)/ρ, and vₛ inertial
 */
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

/** Each pass multiplies the error of the light time by ρ̇/c, so two leave under 0.1 mm for GPS. */
const LIGHT_TIME_PASSES = 2;

/** One instance is reused for every signal, and holds the results of the last that it traced. */
export class SignalPath {
  rangeM = 0;
  rangeRateMps = 0;
  sinElevation = 0;
  /** The unit vector u from the receiver to the satellite. */
  readonly directionEcef = vector();
  readonly directionLevel = vector();
  /** The satellite's inertial velocity minus the receiver's. */
  readonly relativeVelocityEcefMps = vector();

  private readonly satellite = emptyOrbitState();

  /** Solves for the light time along the satellite's orbit. */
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

  /** Traces from a satellite whose state at transmission is already known, as a row of `states`. */
  traceFrom(
    states: OrbitSamples,
    row: number,
    receiver: LevelFrame,
    velocityLevelMps: Vector3,
  ): this {
    const { positionM, inertialVelocityMps } = this.satellite;
    setVector(positionM, states.xM[row], states.yM[row], states.zM[row]);
    setVector(inertialVelocityMps, states.xMps[row], states.yMps[row], states.zMps[row]);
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

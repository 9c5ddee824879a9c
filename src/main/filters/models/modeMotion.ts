import type { InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { fillRandomWalkNoise, SingerProcess } from './gaussMarkov';
import {
  ACCELERATION,
  AXES,
  DOWN,
  initializeAcceleration,
  initializePositionAndVelocity,
  POSITION,
  VELOCITY,
} from './state';
import type { MotionModel, Prediction, StateSetter } from './state';

/** The spectral densities of the white noises that drive one axis. */
interface AxisNoise {
  jerkM2ps5: number;
  accelerationM2ps3: number;
}

/** The parameters of `ModeMotion` for one step. */
export interface Dynamics {
  betaPerS: number;
  level: AxisNoise;
  vertical: AxisNoise;
}

/** The inverse correlation time of the acceleration, in every mode but cruise. */
export const MANOEUVRE_BETA_PER_S = 0.1;
/** No aircraft climbs or descends much further than this, however long an outage lasts. */
const MAX_CLIMB_M = 5000;

/**
 * The process noise that gives each axis's velocity a σ of `sigmaMps` over `spanS`. The share
 * `jerkShare` of that variance comes from white jerk, and the rest from white acceleration.
 */
export function manoeuvreNoise(sigmaMps: number, spanS: number, jerkShare: number): Dynamics {
  const { qVv } = new SingerProcess(MANOEUVRE_BETA_PER_S).over(spanS);
  const noiseOf = (axisSigmaMps: number): AxisNoise => ({
    jerkM2ps5: (jerkShare * axisSigmaMps ** 2) / qVv,
    accelerationM2ps3: ((1 - jerkShare) * axisSigmaMps ** 2) / spanS,
  });
  return {
    betaPerS: MANOEUVRE_BETA_PER_S,
    level: noiseOf(sigmaMps),
    vertical: noiseOf(Math.min(sigmaMps, MAX_CLIMB_M / spanS)),
  };
}

/**
 * The motion model of `imm` and the smoother. It is Singer's model with white acceleration added:
 *
 *     ṙ = v        v̇ = a + u        ȧ = −β a + w
 *
 * The nominal acceleration decays by β too. β and the densities of u and w may change at every step.
 */
export class ModeMotion implements MotionModel {
  readonly size = 9;
  readonly axisNoises = AXES.map(() => new NoiseSource(0, new SparseMatrix(3)));
  private readonly whiteNoises = AXES.map(() => new NoiseSource(0, new SparseMatrix(2)));
  readonly noises = [...this.axisNoises, ...this.whiteNoises];
  private readonly singer = new SingerProcess(0);

  constructor(private readonly dynamicsTo: (epoch: number) => Dynamics) {}

  initialize(setState: StateSetter, start: InitialEstimate): void {
    initializePositionAndVelocity(setState, start);
    initializeAcceleration(setState, start);
  }

  predict({ epoch, stepS, state, transition }: Prediction): void {
    const dynamics = this.dynamicsTo(epoch);
    const singer = this.singer.over(stepS, dynamics.betaPerS);
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      singer.advance(state, r, v, a);
      singer.putTransition(transition, r, v, a);
    }
    this.fillNoises(dynamics, stepS);
  }

  fillNoises(dynamics: Dynamics, stepS: number): void {
    const singer = this.singer.over(stepS, dynamics.betaPerS);
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      const noise = axis === DOWN ? dynamics.vertical : dynamics.level;
      this.axisNoises[axis].density = noise.jerkM2ps5;
      singer.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
      this.whiteNoises[axis].density = noise.accelerationM2ps3;
      fillRandomWalkNoise(this.whiteNoises[axis].unitNoise, r, v, stepS);
    }
  }
}

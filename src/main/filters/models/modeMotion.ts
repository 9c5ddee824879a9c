import type { InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { ACCELERATION, AXES, POSITION, VELOCITY } from '../parts';
import type { Motion, Prediction, StateSetter } from '../parts';
import { CorrelatedChain } from './correlatedChain';
import { fillRateNoise } from './rateNoise';
import { startAcceleration, startPositionAndVelocity } from './startMotion';

/** The spectral densities of the white noises that drive one axis. */
interface AxisNoise {
  jerkM2ps5: number;
  accelerationM2ps3: number;
}

/** A way of flying: correlated acceleration (Singer's model), and white acceleration on top. */
export interface Dynamics {
  betaPerS: number;
  level: AxisNoise;
  vertical: AxisNoise;
}

/** The inverse of how long an acceleration lasts, in all but cruise. */
export const MANOEUVRE_BETA_PER_S = 0.1;
/** No aircraft climbs or descends much further while no satellite is heard. */
const MAX_UNSEEN_CLIMB_M = 5000;

/** Noise that changes the velocity by `sigmaMps` over `spanS`, with a share of its variance as jerk. */
export function unseenManoeuvre(sigmaMps: number, spanS: number, jerkShare: number): Dynamics {
  const { gammaVv } = new CorrelatedChain(MANOEUVRE_BETA_PER_S).over(spanS);
  const noiseOf = (axisSigmaMps: number): AxisNoise => ({
    jerkM2ps5: (jerkShare * axisSigmaMps ** 2) / gammaVv,
    accelerationM2ps3: ((1 - jerkShare) * axisSigmaMps ** 2) / spanS,
  });
  return {
    betaPerS: MANOEUVRE_BETA_PER_S,
    level: noiseOf(sigmaMps),
    vertical: noiseOf(Math.min(sigmaMps, MAX_UNSEEN_CLIMB_M / spanS)),
  };
}

const DOWN = 2;

/** Motion whose dynamics may change from step to step. The mean acceleration decays by β. */
export class ModeMotion implements Motion {
  readonly size = 9;
  readonly axisNoises = AXES.map(() => new NoiseSource(0, new SparseMatrix(3)));
  private readonly whiteNoises = AXES.map(() => new NoiseSource(0, new SparseMatrix(2)));
  readonly noises = [...this.axisNoises, ...this.whiteNoises];
  private readonly chain = new CorrelatedChain(0);

  constructor(private readonly dynamicsTo: (epoch: number) => Dynamics) {}

  initialize(setState: StateSetter, start: InitialEstimate): void {
    startPositionAndVelocity(setState, start);
    startAcceleration(setState, start);
  }

  predict({ epoch, stepS, state, transition }: Prediction): void {
    const dynamics = this.dynamicsTo(epoch);
    const chain = this.chain.over(stepS, dynamics.betaPerS);
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      chain.advance(state, r, v, a);
      chain.putTransition(transition, r, v, a);
    }
    this.fillNoises(dynamics, stepS);
  }

  fillNoises(dynamics: Dynamics, stepS: number): void {
    const chain = this.chain.over(stepS, dynamics.betaPerS);
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      const noise = axis === DOWN ? dynamics.vertical : dynamics.level;
      this.axisNoises[axis].density = noise.jerkM2ps5;
      chain.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
      this.whiteNoises[axis].density = noise.accelerationM2ps3;
      fillRateNoise(this.whiteNoises[axis].unitNoise, r, v, stepS);
    }
  }
}

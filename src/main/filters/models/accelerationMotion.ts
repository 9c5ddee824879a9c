import type { InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { ACCELERATION, AXES, POSITION, VELOCITY } from '../parts';
import type { Motion, Prediction, StateSetter } from '../parts';
import { CorrelatedChain } from './correlatedChain';
import { startAcceleration, startPositionAndVelocity } from './startMotion';

/** Acceleration dead reckoning (5.2): the mean holds its acceleration, and only P feels β. */
export class AccelerationMotion implements Motion {
  readonly size = 9;
  readonly noises: readonly NoiseSource[];
  readonly axisNoises: readonly NoiseSource[];
  private readonly chain: CorrelatedChain;

  constructor(jerkDensityM2ps5: number, betaPerS: number) {
    this.axisNoises = AXES.map(() => new NoiseSource(jerkDensityM2ps5, new SparseMatrix(3)));
    this.noises = this.axisNoises;
    this.chain = new CorrelatedChain(betaPerS);
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    startPositionAndVelocity(setState, start);
    startAcceleration(setState, start);
  }

  predict({ stepS, state, transition }: Prediction): void {
    const chain = this.chain.over(stepS);
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      state[r] += stepS * (state[v] + (stepS * state[a]) / 2);
      state[v] += stepS * state[a];
      chain.putTransition(transition, r, v, a);
      chain.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
    }
  }
}

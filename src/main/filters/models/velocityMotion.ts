import type { InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { AXES, POSITION, VELOCITY, type Motion, type Prediction, type StateSetter } from '../parts';
import { fillRateNoise } from './rateNoise';
import { startPositionAndVelocity } from './startMotion';

/** Velocity dead reckoning (6.2): acceleration is white noise, and has no state. */
export class VelocityMotion implements Motion {
  readonly size = 6;
  readonly noises: readonly NoiseSource[];
  readonly axisNoises: readonly NoiseSource[];

  constructor(densityM2ps3: number) {
    this.axisNoises = AXES.map(() => new NoiseSource(densityM2ps3, new SparseMatrix(2)));
    this.noises = this.axisNoises;
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    startPositionAndVelocity(setState, start);
  }

  predict({ stepS, state, transition }: Prediction): void {
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      state[r] += stepS * state[v];

      transition.put(r, r, 1);
      transition.put(r, v, stepS);
      transition.put(v, v, 1);
      fillRateNoise(this.axisNoises[axis].unitNoise, r, v, stepS);
    }
  }
}

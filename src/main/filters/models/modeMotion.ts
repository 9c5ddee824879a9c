import type { InitialEstimate } from '@shared/run/recording';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { ACCELERATION, AXES, POSITION, VELOCITY } from '../parts';
import type { Motion, Prediction, StateSetter } from '../parts';
import { CorrelatedChain } from './correlatedChain';
import { fillRateNoise } from './rateNoise';
import { startAcceleration, startPositionAndVelocity } from './startMotion';

/** A way of flying: correlated acceleration (Singer's model), and white acceleration on top. */
export interface Dynamics {
  jerkDensityM2ps5: number;
  betaPerS: number;
  accelerationDensityM2ps3: number;
  /** Of the jerk's density. Aircraft turn far harder than they pull up. */
  verticalShare: number;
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

      const share = axis === DOWN ? dynamics.verticalShare : 1;
      this.axisNoises[axis].density = share * dynamics.jerkDensityM2ps5;
      chain.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
      this.whiteNoises[axis].density = dynamics.accelerationDensityM2ps3;
      fillRateNoise(this.whiteNoises[axis].unitNoise, r, v, stepS);
    }
  }
}

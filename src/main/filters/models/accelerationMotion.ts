import type { InitialEstimate } from '@shared/run/recording';
import type { KalmanCore } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { POSITION, VELOCITY, type Prediction, type StateBlock } from '../parts';
import { CorrelatedChain } from './correlatedChain';

const ACCELERATION = 6;

/** Acceleration dead reckoning (5.2): the mean holds its acceleration, and only P feels β. */
export class AccelerationMotion implements StateBlock {
  readonly size = 9;
  readonly noise = new SparseMatrix(this.size);
  private readonly chain: CorrelatedChain;

  constructor(
    private readonly jerkDensityM2ps5: number,
    betaPerS: number,
  ) {
    this.chain = new CorrelatedChain(betaPerS);
  }

  initialize(core: KalmanCore, start: InitialEstimate): void {
    const { x, y, z } = start.velocityNedMps;
    [x, y, z].forEach((velocityMps, axis) => {
      const sigmaM = axis === 2 ? start.verticalSigmaM : start.horizontalSigmaM;
      core.initializeState(POSITION + axis, 0, sigmaM);
      core.initializeState(VELOCITY + axis, velocityMps, start.velocitySigmaMps);
      core.initializeState(ACCELERATION + axis, 0, start.accelerationSigmaMps2);
    });
  }

  predict({ stepS, state, transition }: Prediction): void {
    const { noise, jerkDensityM2ps5: q } = this;
    const chain = this.chain.over(stepS);
    noise.clear();
    for (let axis = 0; axis < 3; axis++) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      state[r] += stepS * (state[v] + (stepS * state[a]) / 2);
      state[v] += stepS * state[a];

      transition.put(r, r, 1);
      transition.put(r, v, stepS);
      transition.put(r, a, chain.phiRa);
      transition.put(v, v, 1);
      transition.put(v, a, chain.phiVa);
      transition.put(a, a, chain.phiAa);

      noise.put(r, r, q * chain.gammaRr);
      noise.put(v, v, q * chain.gammaVv);
      noise.put(a, a, q * chain.gammaAa);
      noise.putPair(r, v, q * chain.gammaRv);
      noise.putPair(r, a, q * chain.gammaRa);
      noise.putPair(v, a, q * chain.gammaVa);
    }
  }
}

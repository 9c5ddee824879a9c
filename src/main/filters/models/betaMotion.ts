import type { InitialEstimate } from '@shared/run/receiver';
import { decayIntegral } from '../../gnss/decay';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { ACCELERATION, AXES, POSITION, VELOCITY } from '../parts';
import type { Motion, Prediction, StateSetter } from '../parts';
import { CorrelatedChain } from './correlatedChain';
import { startAcceleration, startPositionAndVelocity } from './startMotion';

const BETA = 9;
const INITIAL_BETA_SIGMA_PER_S = 0.001;

/** The β-estimator (6.4): each axis's β is a state, and the mean acceleration decays by it. */
export class BetaMotion implements Motion {
  readonly size = 12;
  readonly noises: readonly NoiseSource[];
  readonly axisNoises: readonly NoiseSource[];
  readonly plottedStates = { betaNorth: BETA, betaEast: BETA + 1, betaDown: BETA + 2 };
  private readonly betaNoises: readonly NoiseSource[];
  private readonly chain = new CorrelatedChain(0);

  constructor(
    jerkDensityM2ps5: number,
    private readonly initialBetaPerS: number,
    betaDensityPerS3: number,
  ) {
    this.axisNoises = AXES.map(() => new NoiseSource(jerkDensityM2ps5, new SparseMatrix(3)));
    this.betaNoises = AXES.map(() => new NoiseSource(betaDensityPerS3, new SparseMatrix(4)));
    this.noises = [...this.axisNoises, ...this.betaNoises];
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    startPositionAndVelocity(setState, start);
    startAcceleration(setState, start);
    for (const axis of AXES) setState(BETA + axis, this.initialBetaPerS, INITIAL_BETA_SIGMA_PER_S);
  }

  predict(prediction: Prediction): void {
    const { stepS, state, transition } = prediction;
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      const chain = this.chain.over(stepS, state[BETA + axis]);
      chain.putTransition(transition, r, v, a);
      chain.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
      this.coupleBeta(prediction, axis);
      // Eq. 6.9.
      chain.advance(state, r, v, a);
    }
  }

  /**
   * Eq. 6.11 and 6.13. An error in β drives the acceleration by −ā. With Eₖ the k-fold integral of
   * e^(−βt), Φ's last column is g = (−āE₃, −āE₂, −āE₁, 1), and Γ is the integral of g gᵀ.
   */
  private coupleBeta({ stepS, state, transition }: Prediction, axis: number): void {
    const r = POSITION + axis;
    const v = VELOCITY + axis;
    const a = ACCELERATION + axis;
    const b = BETA + axis;
    const { phiVa: e1, phiRa: e2, gammaVv: e1e1, gammaRv: e1e2, gammaRr: e2e2 } = this.chain;
    const x = state[b] * stepS;
    const stepS3 = stepS * stepS * stepS;
    const e3 = stepS3 * decayIntegral(3, x);
    const e4 = stepS3 * stepS * decayIntegral(4, x);
    const e3e3 =
      stepS3 ** 2 *
      stepS *
      (64 * decayIntegral(7, 2 * x) - 2 * decayIntegral(7, x) - decayIntegral(5, x));
    const drive = -state[a];

    transition.put(r, b, drive * e3);
    transition.put(v, b, drive * e2);
    transition.put(a, b, drive * e1);
    transition.put(b, b, 1);

    const noise = this.betaNoises[axis].unitNoise;
    const square = drive * drive;
    noise.clear();
    noise.put(r, r, square * e3e3);
    noise.put(v, v, square * e2e2);
    noise.put(a, a, square * e1e1);
    noise.put(b, b, stepS);
    noise.putPair(r, v, (square * e3 * e3) / 2);
    noise.putPair(r, a, square * (e3 * e2 - e2e2));
    noise.putPair(v, a, square * e1e2);
    noise.putPair(r, b, drive * e4);
    noise.putPair(v, b, drive * e3);
    noise.putPair(a, b, drive * e2);
  }
}

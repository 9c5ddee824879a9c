import type { SparseMatrix } from '../core/sparse';
import type { Prediction } from '../parts';

/**
 * A second-order Gauss-Markov process of unit variance: ẍ = −ω²x − 2ζωẋ + w, with ζ under 1. Until
 * it is given a step, it is over an endless one.
 */
export class DampedOscillator {
  private stepS = Infinity;
  private phiXx = 0;
  private phiXv = 0;
  private phiVx = 0;
  private phiVv = 0;

  constructor(
    private readonly frequencyRadps: number,
    private readonly damping: number,
  ) {}

  over(stepS: number): this {
    if (stepS === this.stepS) return this;
    const { frequencyRadps, damping } = this;
    const decayPerS = damping * frequencyRadps;
    const swingRadps = frequencyRadps * Math.sqrt(1 - damping * damping);
    const retained = Math.exp(-decayPerS * stepS);
    const cos = retained * Math.cos(swingRadps * stepS);
    this.stepS = stepS;
    this.phiXv = (retained * Math.sin(swingRadps * stepS)) / swingRadps;
    this.phiXx = cos + decayPerS * this.phiXv;
    this.phiVv = cos - decayPerS * this.phiXv;
    this.phiVx = -(frequencyRadps ** 2) * this.phiXv;
    return this;
  }

  /** For the state `x` and its rate after it. Γ is P − Φ P Φᵀ, as P = diag(1, ω²) is steady. */
  predict({ state, transition }: Prediction, noise: SparseMatrix, x: number): void {
    const { phiXx, phiXv, phiVx, phiVv } = this;
    const v = x + 1;
    const value = state[x];
    state[x] = phiXx * value + phiXv * state[v];
    state[v] = phiVx * value + phiVv * state[v];
    transition.put(x, x, phiXx);
    transition.put(x, v, phiXv);
    transition.put(v, x, phiVx);
    transition.put(v, v, phiVv);

    const rateVariance = this.frequencyRadps ** 2;
    noise.put(x, x, 1 - phiXx * phiXx - phiXv * phiXv * rateVariance);
    noise.put(v, v, rateVariance * (1 - phiVv * phiVv) - phiVx * phiVx);
    noise.putPair(x, v, -phiXx * phiVx - phiXv * phiVv * rateVariance);
  }
}

import { decayIntegral } from '../../gnss/decay';
import type { SparseMatrix } from '../core/sparse';

/**
 * Φ and Γ over one step for ṙ = v, v̇ = a, ȧ = −βa + w, with w white and of unit spectral density
 * (Eq. 5.41, 5.42). The printed closed forms cancel for small βΔt; these equal them, and hold at
 * β = 0. The (v, a) and (a) corners serve clocks and other correlated biases.
 */
export class CorrelatedChain {
  phiRa = 0;
  phiVa = 0;
  phiAa = 1;
  gammaRr = 0;
  gammaRv = 0;
  gammaRa = 0;
  gammaVv = 0;
  gammaVa = 0;
  gammaAa = 0;
  private stepS = 0;

  constructor(private betaPerS: number) {}

  over(stepS: number, betaPerS = this.betaPerS): this {
    if (stepS === this.stepS && betaPerS === this.betaPerS) return this;
    this.stepS = stepS;
    this.betaPerS = betaPerS;
    const x = betaPerS * stepS;
    const stepS3 = stepS * stepS * stepS;
    this.phiRa = stepS ** 2 * decayIntegral(2, x);
    this.phiVa = stepS * decayIntegral(1, x);
    this.phiAa = Math.exp(-x);
    this.gammaRr = stepS3 * stepS ** 2 * (16 * decayIntegral(5, 2 * x) - 2 * decayIntegral(4, x));
    this.gammaRv = this.phiRa ** 2 / 2;
    this.gammaRa = stepS3 * (4 * decayIntegral(3, 2 * x) - decayIntegral(2, x));
    this.gammaVv = stepS3 * (4 * decayIntegral(3, 2 * x) - 2 * decayIntegral(3, x));
    this.gammaVa = this.phiVa ** 2 / 2;
    this.gammaAa = stepS * decayIntegral(1, 2 * x);
    return this;
  }

  /** Multiplies the states `r`, `v` and `a` by Φ. */
  advance(state: Float64Array, r: number, v: number, a: number): void {
    state[r] += this.stepS * state[v] + this.phiRa * state[a];
    state[v] += this.phiVa * state[a];
    state[a] *= this.phiAa;
  }

  /** Puts Φ at the states `r`, `v` and `a`. */
  putTransition(transition: SparseMatrix, r: number, v: number, a: number): void {
    transition.put(r, r, 1);
    transition.put(r, v, this.stepS);
    transition.put(r, a, this.phiRa);
    transition.put(v, v, 1);
    transition.put(v, a, this.phiVa);
    transition.put(a, a, this.phiAa);
  }

  /** Makes `noise` Γ, at the states `r`, `v` and `a`. */
  fillNoise(noise: SparseMatrix, r: number, v: number, a: number): void {
    noise.clear();
    noise.put(r, r, this.gammaRr);
    noise.put(v, v, this.gammaVv);
    noise.put(a, a, this.gammaAa);
    noise.putPair(r, v, this.gammaRv);
    noise.putPair(r, a, this.gammaRa);
    noise.putPair(v, a, this.gammaVa);
  }
}

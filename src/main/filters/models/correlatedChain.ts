import { decayIntegral } from '../../gnss/decay';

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

  constructor(private readonly betaPerS: number) {}

  over(stepS: number): this {
    if (stepS === this.stepS) return this;
    this.stepS = stepS;
    const x = this.betaPerS * stepS;
    this.phiRa = stepS ** 2 * decayIntegral(2, x);
    this.phiVa = stepS * decayIntegral(1, x);
    this.phiAa = Math.exp(-x);
    this.gammaRr = stepS ** 5 * (16 * decayIntegral(5, 2 * x) - 2 * decayIntegral(4, x));
    this.gammaRv = this.phiRa ** 2 / 2;
    this.gammaRa = stepS ** 3 * (4 * decayIntegral(3, 2 * x) - decayIntegral(2, x));
    this.gammaVv = stepS ** 3 * (4 * decayIntegral(3, 2 * x) - 2 * decayIntegral(3, x));
    this.gammaVa = this.phiVa ** 2 / 2;
    this.gammaAa = stepS * decayIntegral(1, 2 * x);
    return this;
  }
}

/** Φ and Q over one step, for the random processes of which the motion and error models are made. */
import { decayIntegral } from '../../gnss/decay';
import type { SparseMatrix } from '../kalman/sparse';
import type { Prediction } from './state';

/**
 * An integrated random walk: the state `rate` is driven by white noise of unit spectral density, and
 * the state `value` is its integral. This makes `noise` their Q = [Δt³/3, Δt²/2; Δt²/2, Δt].
 */
export function fillRandomWalkNoise(
  noise: SparseMatrix,
  value: number,
  rate: number,
  stepS: number,
): void {
  noise.clear();
  noise.put(value, value, (stepS * stepS * stepS) / 3);
  noise.put(rate, rate, stepS);
  noise.putPair(value, rate, (stepS * stepS) / 2);
}

/**
 * Singer's model, a first-order Gauss-Markov process that is integrated twice:
 *
 *     ṙ = v        v̇ = a        ȧ = −β a + w,   where w is white, of unit spectral density
 *
 * Its Φ and Q are the study's Eq. 5.41 and 5.42. The printed closed forms lose all precision for a
 * small βΔt. The forms here equal them, and hold down to β = 0. The elements for (v, a) alone serve a
 * clock's bias and drift, and those for a alone serve any first-order Gauss-Markov error.
 */
export class SingerProcess {
  phiRa = 0;
  phiVa = 0;
  phiAa = 1;
  qRr = 0;
  qRv = 0;
  qRa = 0;
  qVv = 0;
  qVa = 0;
  qAa = 0;
  private stepS = 0;

  constructor(private betaPerS: number) {}

  /** Computes the elements for a step, unless they are those of the last one. */
  over(stepS: number, betaPerS = this.betaPerS): this {
    if (stepS === this.stepS && betaPerS === this.betaPerS) return this;
    this.stepS = stepS;
    this.betaPerS = betaPerS;
    const x = betaPerS * stepS;
    const stepS3 = stepS * stepS * stepS;
    this.phiRa = stepS ** 2 * decayIntegral(2, x);
    this.phiVa = stepS * decayIntegral(1, x);
    this.phiAa = Math.exp(-x);
    this.qRr = stepS3 * stepS ** 2 * (16 * decayIntegral(5, 2 * x) - 2 * decayIntegral(4, x));
    this.qRv = this.phiRa ** 2 / 2;
    this.qRa = stepS3 * (4 * decayIntegral(3, 2 * x) - decayIntegral(2, x));
    this.qVv = stepS3 * (4 * decayIntegral(3, 2 * x) - 2 * decayIntegral(3, x));
    this.qVa = this.phiVa ** 2 / 2;
    this.qAa = stepS * decayIntegral(1, 2 * x);
    return this;
  }

  /** Multiplies the states `r`, `v` and `a` by Φ. */
  advance(state: Float64Array, r: number, v: number, a: number): void {
    state[r] += this.stepS * state[v] + this.phiRa * state[a];
    state[v] += this.phiVa * state[a];
    state[a] *= this.phiAa;
  }

  /** Puts Φ into the rows and columns of the states `r`, `v` and `a`. */
  putTransition(transition: SparseMatrix, r: number, v: number, a: number): void {
    transition.put(r, r, 1);
    transition.put(r, v, this.stepS);
    transition.put(r, a, this.phiRa);
    transition.put(v, v, 1);
    transition.put(v, a, this.phiVa);
    transition.put(a, a, this.phiAa);
  }

  /** Fills `noise` with Q, in the rows and columns of the states `r`, `v` and `a`. */
  fillNoise(noise: SparseMatrix, r: number, v: number, a: number): void {
    noise.clear();
    noise.put(r, r, this.qRr);
    noise.put(v, v, this.qVv);
    noise.put(a, a, this.qAa);
    noise.putPair(r, v, this.qRv);
    noise.putPair(r, a, this.qRa);
    noise.putPair(v, a, this.qVa);
  }
}

/**
 * An underdamped second-order Gauss-Markov process of unit variance:
 *
 *     ẍ = −ω² x − 2ζω ẋ + w,   with ζ < 1
 *
 * Its stationary covariance is P = diag(1, ω²), so Q = P − Φ P Φᵀ. Until `over` is called, the step
 * is infinite: Φ is 0 and Q is P, which resets the two states to their prior.
 */
export class SecondOrderGaussMarkov {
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
    const dampedRadps = frequencyRadps * Math.sqrt(1 - damping * damping);
    const retained = Math.exp(-decayPerS * stepS);
    const cos = retained * Math.cos(dampedRadps * stepS);
    this.stepS = stepS;
    this.phiXv = (retained * Math.sin(dampedRadps * stepS)) / dampedRadps;
    this.phiXx = cos + decayPerS * this.phiXv;
    this.phiVv = cos - decayPerS * this.phiXv;
    this.phiVx = -(frequencyRadps ** 2) * this.phiXv;
    return this;
  }

  /** Advances the state at the index `x` and its rate at `x + 1`, and puts in their Φ and Q. */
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

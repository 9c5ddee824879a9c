import { addCongruence, divideByCholesky, factorCholesky } from '../core/dense';
import { KalmanCore } from '../core/kalman';
import type { Entries } from '../core/sparse';
import type { Step } from './forwardLog';

/**
 * The backward pass of the Rauch-Tung-Striebel smoother. With P the filter's covariance before a
 * step, δ the smoothed estimate minus the filter's, and a prime for what holds after the step:
 *
 *     G = P Φᵀ (Φ P Φᵀ + Γ)⁻¹
 *     δ = G (δ′ + the correction by the step's measurements)
 *     Pₛ = (I − G Φ) P (I − G Φ)ᵀ + G (Γ + Pₛ′) Gᵀ
 *
 * The usual form of Pₛ takes a term away from P. At the end of an outage the two can be 10¹² times
 * their difference, which is then lost in rounding. Here both terms are positive, whatever G is.
 */
export class BackwardPass {
  /** Its perturbation is δ, and its covariance Pₛ. */
  readonly smoothed: KalmanCore;

  private readonly gain: Float64Array;
  private readonly predicted: Float64Array;
  private readonly complement: Float64Array;
  private readonly sum: Float64Array;
  private readonly scratch: Float64Array;

  /** It starts at the last epoch, where the smoother has the filter's estimate and covariance. */
  constructor(
    private readonly size: number,
    finalCovariance: Float64Array,
  ) {
    this.smoothed = new KalmanCore(size);
    this.smoothed.covariance.set(finalCovariance);
    this.predicted = new Float64Array(size * size);
    this.gain = new Float64Array(size * size);
    this.complement = new Float64Array(size * size);
    this.sum = new Float64Array(size * size);
    this.scratch = new Float64Array(size * size);
  }

  stepBack(step: Step): void {
    this.findGain(step);
    this.smoothState(step);
    this.smoothCovariance(step);
  }

  private findGain({ covariance, transition, noise }: Step): void {
    const { size, gain, predicted } = this;
    const { rows, columns, values, count } = transition;
    gain.fill(0);
    this.addProduct(gain, covariance, { rows: columns, columns: rows, values, count }, 1);

    // Φ (P Φᵀ) + Γ, of which only the lower triangle is needed.
    predicted.fill(0);
    for (let entry = 0; entry < count; entry++) {
      const target = rows[entry] * size;
      const source = columns[entry] * size;
      for (let j = 0; j <= rows[entry]; j++) {
        predicted[target + j] += values[entry] * gain[source + j];
      }
    }
    this.addEntries(predicted, noise);
    factorCholesky(predicted, size);
    divideByCholesky(gain, predicted, size);
  }

  private smoothState({ correction }: Step): void {
    const { size, gain, scratch: sincePrediction } = this;
    const { perturbation } = this.smoothed;
    for (let i = 0; i < size; i++) sincePrediction[i] = perturbation[i] + correction[i];
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += gain[i * size + j] * sincePrediction[j];
      perturbation[i] = sum;
    }
  }

  private smoothCovariance({ covariance, transition, noise }: Step): void {
    const { size, gain, complement, sum, scratch, smoothed } = this;
    complement.fill(0);
    for (let i = 0; i < size; i++) complement[i * size + i] = 1;
    this.addProduct(complement, gain, transition, -1);
    this.addEntries(smoothed.covariance, noise);

    sum.fill(0);
    addCongruence(sum, complement, covariance, scratch, size);
    addCongruence(sum, gain, smoothed.covariance, scratch, size);
    smoothed.setLowerTriangle(sum);
  }

  private addEntries(sum: Float64Array, { rows, columns, values, count }: Entries): void {
    for (let entry = 0; entry < count; entry++) {
      sum[rows[entry] * this.size + columns[entry]] += values[entry];
    }
  }

  /** sum ← sum + factor · A B */
  private addProduct(
    sum: Float64Array,
    a: Float64Array,
    { rows, columns, values, count }: Entries,
    factor: number,
  ): void {
    const { size } = this;
    for (let entry = 0; entry < count; entry++) {
      const value = factor * values[entry];
      const row = rows[entry];
      const column = columns[entry];
      for (let start = 0; start < a.length; start += size) {
        sum[start + column] += value * a[start + row];
      }
    }
  }
}

import { runEstimator } from '../estimator';
import type { FilterInput } from '../filterInput';
import { OutputWriter, type FilterOutput } from '../filterOutput';
import { KalmanCore } from '../kalman/core';
import { KalmanFilter, type KalmanDesign } from '../kalman/kalmanFilter';
import type { Entries } from '../kalman/sparse';
import { addCongruence, divideByCholesky, factorCholesky } from './dense';
import { ForwardLog, type Step } from './forwardLog';

const MAX_LOG_BYTES = 200e6;
/** An epoch in the log takes about this much memory besides its covariance. */
const EPOCH_OVERHEAD_BYTES = 5000;

/**
 * The fixed-interval smoother of a Kalman filter. To bound the memory, a long input is smoothed one
 * segment at a time from its end, and the filter is run again for each. So `design` must make new
 * models at every call. A filter that diverges is given unsmoothed, as its last steps would spoil
 * all before them.
 */
export function smooth(
  input: FilterInput,
  design: () => KalmanDesign,
  maxLogBytes = MAX_LOG_BYTES,
): FilterOutput {
  const { motion, errors } = design();
  const writer = new OutputWriter(input, errors);
  const epochBytes = 8 * (motion.size + errors.size) ** 2 + EPOCH_OVERHEAD_BYTES;
  const epochsPerLog = Math.ceil(maxLogBytes / epochBytes);

  let forward: FilterOutput | undefined;
  let backward: BackwardPass | undefined;
  // As a function of its own, it lets each segment's log be freed before the next one is made.
  const smoothSegment = (first: number, last: number): FilterOutput => {
    const log = new ForwardLog(first, last);
    const filter = new KalmanFilter(input, design(), (size) => log.newCore(size));
    const filtered = runEstimator(input, filter, log);
    if (filtered.divergence) return filtered;

    // Taking each epoch out of the log frees it as the pass goes back.
    for (let logged = log.epochs.pop(); logged; logged = log.epochs.pop()) {
      const { epoch, mean, steps } = logged;
      backward ??= new BackwardPass(mean.state.length, log.covariance);
      for (const step of steps.toReversed()) backward.stepBack(step);
      const { smoothed } = backward;
      writer.write(epoch, { mean: mean.add(smoothed.perturbation), covariance: smoothed });
    }
    return filtered;
  };

  let last = input.timeS.length - 1;
  do {
    const first = Math.max(0, last - epochsPerLog);
    const filtered = smoothSegment(first, last);
    if (filtered.divergence) return filtered;
    forward ??= filtered;
    last = first;
  } while (last > 0);
  return {
    ...writer.output,
    innovations: forward.innovations,
    diagnostics: forward.diagnostics,
  };
}

/**
 * The backward pass of the Rauch-Tung-Striebel (RTS) smoother. P is the filter's covariance before a
 * step, δ is the smoothed estimate minus the filter's, and a prime marks a value after the step:
 *
 *     G = P Φᵀ (Φ P Φᵀ + Q)⁻¹
 *     δ = G (δ′ + the correction by the step's measurements)
 *     Pₛ = (I − G Φ) P (I − G Φ)ᵀ + G (Q + Pₛ′) Gᵀ
 *
 * The usual form of Pₛ subtracts a term from P. At the end of an outage the two can be 10¹² times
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

    // The predicted covariance is Φ (P Φᵀ) + Q, of which only the lower triangle is needed.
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

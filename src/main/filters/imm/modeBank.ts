import type { Covariance, KalmanCore, LinearizedMeasurement } from '../kalman/core';

/** No mode's probability falls below this, so that mixing never divides by zero. */
const MIN_PROBABILITY = 1e-30;

/**
 * The interacting multiple model of Blom and Bar-Shalom (1988): a Kalman core for each mode, all
 * about one nominal state, and the modes' probabilities μ. With pᵢⱼ the probability of going from
 * mode i to mode j,
 *
 *     mixing    cⱼ = Σᵢ pᵢⱼ μᵢ        wᵢⱼ = pᵢⱼ μᵢ/cⱼ        μⱼ ← cⱼ
 *               xⱼ⁰ = Σᵢ wᵢⱼ xᵢ       Pⱼ⁰ = Σᵢ wᵢⱼ (Pᵢ + (xᵢ − xⱼ⁰)(xᵢ − xⱼ⁰)ᵀ)
 *     update    μⱼ ∝ μⱼ N(νⱼ; 0, Sⱼ)
 *
 * The bank is centred when the mixture's mean is zero. Its covariance is then that of the mixture.
 */
export class ModeBank implements Covariance {
  readonly probabilities: Float64Array;

  private readonly size: number;
  private readonly mixed: { perturbation: Float64Array; covariance: Float64Array }[];
  private readonly byMode: Float64Array;
  private readonly mean: Float64Array;

  constructor(readonly cores: readonly KalmanCore[]) {
    this.size = cores[0].size;
    this.probabilities = new Float64Array(cores.length).fill(1 / cores.length);
    this.byMode = new Float64Array(cores.length);
    this.mean = new Float64Array(this.size);
    this.mixed = cores.map(({ perturbation, covariance }) => ({
      perturbation: perturbation.slice(),
      covariance: covariance.slice(),
    }));
  }

  /** These are all that an update changes, and so all that a `Checkpoint` needs. */
  get arrays(): Float64Array[] {
    return [this.probabilities, ...this.cores.flatMap(({ arrays }) => arrays)];
  }

  /** The modes are in order of rising process noise, so the noisiest is the last. */
  get noisiestProbability(): number {
    return this.probabilities[this.cores.length - 1];
  }

  /**
   * Makes the noisiest mode certain, moves it to the mean of the centred bank, and gives its core.
   */
  switchToNoisiest(): KalmanCore {
    const noisiest = this.cores.length - 1;
    this.probabilities.fill(MIN_PROBABILITY)[noisiest] = 1;
    this.cores[noisiest].perturbation.fill(0);
    return this.cores[noisiest];
  }

  /** Starts each mode from the mixture of those that may have led to it. */
  mix(transition: readonly number[][]): void {
    const { cores, mixed, probabilities, byMode: predicted } = this;
    for (let to = 0; to < cores.length; to++) {
      predicted[to] = 0;
      for (let from = 0; from < cores.length; from++) {
        predicted[to] += transition[from][to] * probabilities[from];
      }
      const { perturbation, covariance } = mixed[to];
      perturbation.fill(0);
      covariance.fill(0);
      for (let from = 0; from < cores.length; from++) {
        const weight = (transition[from][to] * probabilities[from]) / predicted[to];
        addScaled(perturbation, cores[from].perturbation, weight);
      }
      for (let from = 0; from < cores.length; from++) {
        const weight = (transition[from][to] * probabilities[from]) / predicted[to];
        if (weight > 0) this.addSpread(mixed[to], cores[from], weight);
      }
    }
    probabilities.set(predicted);
    for (let mode = 0; mode < cores.length; mode++) {
      cores[mode].perturbation.set(mixed[mode].perturbation);
      cores[mode].setLowerTriangle(mixed[mode].covariance);
    }
  }

  /** Adds weight · (P + d dᵀ) to the lower triangle, where d is the difference of the means. */
  private addSpread(target: ModeBank['mixed'][number], source: KalmanCore, weight: number): void {
    const { size, mean: distance } = this;
    const { covariance: sum } = target;
    const { covariance } = source;
    for (let i = 0; i < size; i++) {
      const distanceI = source.perturbation[i] - target.perturbation[i];
      distance[i] = distanceI;
      const row = i * size;
      for (let j = 0; j <= i; j++) {
        sum[row + j] += weight * (covariance[row + j] + distanceI * distance[j]);
      }
    }
  }

  /** The measurement's NIS in the mode that explains it best. */
  minNis(measurement: LinearizedMeasurement): number {
    let min = Infinity;
    for (const core of this.cores) {
      min = Math.min(min, core.nisOf(measurement));
    }
    return min;
  }

  /** The innovation variance of the mixture. The bank must be centred. */
  innovationVariance(measurement: LinearizedMeasurement): number {
    let variance = 0;
    for (let mode = 0; mode < this.cores.length; mode++) {
      const core = this.cores[mode];
      const offset = measurement.jacobian.dot(core.perturbation);
      variance += this.probabilities[mode] * (core.innovationVariance(measurement) + offset ** 2);
    }
    return variance;
  }

  /**
   * Updates every mode, and their probabilities unless told not to. Gives the measurement's
   * log-likelihood.
   */
  update(measurement: LinearizedMeasurement, updatesProbabilities = true): number {
    const { cores, probabilities, byMode: weights } = this;
    // The weights start as logarithms, which do not underflow.
    let largest = -Infinity;
    for (let mode = 0; mode < cores.length; mode++) {
      const variance = cores[mode].innovationVariance(measurement);
      const nis = cores[mode].innovationOf(measurement) ** 2 / variance;
      weights[mode] = Math.log(probabilities[mode]) - (nis + Math.log(variance)) / 2;
      largest = Math.max(largest, weights[mode]);
      cores[mode].update(measurement);
    }
    let sum = 0;
    for (let mode = 0; mode < cores.length; mode++) {
      weights[mode] = Math.exp(weights[mode] - largest) + MIN_PROBABILITY;
      sum += weights[mode];
    }
    if (updatesProbabilities) {
      for (let mode = 0; mode < cores.length; mode++) probabilities[mode] = weights[mode] / sum;
    }
    return largest + Math.log(sum / Math.sqrt(2 * Math.PI));
  }

  /** Subtracts the mixture's mean from every mode, and gives it, to be added to the nominal state. */
  center(): Float64Array {
    const { cores, probabilities, mean } = this;
    mean.fill(0);
    for (let mode = 0; mode < cores.length; mode++) {
      addScaled(mean, cores[mode].perturbation, probabilities[mode]);
    }
    for (const { perturbation } of cores) addScaled(perturbation, mean, -1);
    return mean;
  }

  covarianceOf(row: number, column: number): number {
    let sum = 0;
    for (let mode = 0; mode < this.cores.length; mode++) {
      const core = this.cores[mode];
      const spread = core.perturbation[row] * core.perturbation[column];
      sum += this.probabilities[mode] * (core.covarianceOf(row, column) + spread);
    }
    return sum;
  }
}

function addScaled(sum: Float64Array, term: Float64Array, weight: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += weight * term[i];
}

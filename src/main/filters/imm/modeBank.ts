import type { KalmanCore, LinearizedMeasurement } from '../core/kalman';
import type { Covariance } from '../parts';

/** Keeps every mode alive, so that mixing never divides by zero. */
const MIN_PROBABILITY = 1e-30;

/**
 * One Kalman core for each mode, all about one nominal path, with the modes' probabilities: the
 * interacting multiple model of Blom and Bar-Shalom (1988). Its covariance is that of the mixture.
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

  /** All that a measurement changes, for a `Checkpoint`. */
  get arrays(): Float64Array[] {
    return [this.probabilities, ...this.cores.flatMap(({ arrays }) => arrays)];
  }

  /** The modes are in order from calm to rough. */
  get roughestProbability(): number {
    return this.probabilities[this.cores.length - 1];
  }

  /** Makes the roughest mode certain and the mixture's mean its own, and gives its core. */
  switchToRoughest(): KalmanCore {
    const roughest = this.cores.length - 1;
    this.probabilities.fill(MIN_PROBABILITY)[roughest] = 1;
    this.cores[roughest].perturbation.fill(0);
    return this.cores[roughest];
  }

  /** Starts each mode from the mixture of those that may have led to it. */
  mix(switching: readonly number[][]): void {
    const { cores, mixed, probabilities, byMode: predicted } = this;
    for (let to = 0; to < cores.length; to++) {
      predicted[to] = 0;
      for (let from = 0; from < cores.length; from++) {
        predicted[to] += switching[from][to] * probabilities[from];
      }
      const { perturbation, covariance } = mixed[to];
      perturbation.fill(0);
      covariance.fill(0);
      for (let from = 0; from < cores.length; from++) {
        const weight = (switching[from][to] * probabilities[from]) / predicted[to];
        addScaled(perturbation, cores[from].perturbation, weight);
      }
      for (let from = 0; from < cores.length; from++) {
        const weight = (switching[from][to] * probabilities[from]) / predicted[to];
        if (weight > 0) this.addSpread(mixed[to], cores[from], weight);
      }
    }
    probabilities.set(predicted);
    for (let mode = 0; mode < cores.length; mode++) {
      cores[mode].perturbation.set(mixed[mode].perturbation);
      cores[mode].setLowerTriangle(mixed[mode].covariance);
    }
  }

  /** Adds weight · (P + d dᵀ) to the lower triangle, where d is the distance between the means. */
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

  /** The residual² over its variance in the mode that explains it best. */
  leastNormalizedSquare(observation: LinearizedMeasurement): number {
    let least = Infinity;
    for (const core of this.cores) {
      least = Math.min(
        least,
        core.residualOf(observation) ** 2 / core.residualVariance(observation),
      );
    }
    return least;
  }

  /** Of the mixture, which must be centred. */
  residualVariance(observation: LinearizedMeasurement): number {
    let variance = 0;
    for (let mode = 0; mode < this.cores.length; mode++) {
      const core = this.cores[mode];
      const offset = observation.partials.dot(core.perturbation);
      variance += this.probabilities[mode] * (core.residualVariance(observation) + offset ** 2);
    }
    return variance;
  }

  /** Updates every mode, may weight it by how likely it found the measurement, and gives the log-likelihood. */
  update(observation: LinearizedMeasurement, reweighsModes = true): number {
    const { cores, probabilities, byMode: weights } = this;
    // The weights start as logarithms, which do not underflow.
    let largest = -Infinity;
    for (let mode = 0; mode < cores.length; mode++) {
      const variance = cores[mode].residualVariance(observation);
      const normalizedSquare = cores[mode].residualOf(observation) ** 2 / variance;
      weights[mode] = Math.log(probabilities[mode]) - (normalizedSquare + Math.log(variance)) / 2;
      largest = Math.max(largest, weights[mode]);
      cores[mode].update(observation);
    }
    let sum = 0;
    for (let mode = 0; mode < cores.length; mode++) {
      weights[mode] = Math.exp(weights[mode] - largest) + MIN_PROBABILITY;
      sum += weights[mode];
    }
    if (reweighsModes) {
      for (let mode = 0; mode < cores.length; mode++) probabilities[mode] = weights[mode] / sum;
    }
    return largest + Math.log(sum / Math.sqrt(2 * Math.PI));
  }

  /** Takes the mixture's mean out of every mode, and gives it, for the nominal path to take in. */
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

import type { EpochObserver } from '../estimator';
import { KalmanCore, type LinearizedMeasurement, type NoiseSource } from '../kalman/core';
import { copyEntries, SparseMatrix, type Entries } from '../kalman/sparse';
import { NominalState, type Estimate } from '../models/state';

/**
 * A step is a time update x ← Φ x + w and the measurement updates that follow it. An epoch is one
 * step, unless an adaptation rule enlarges P between two of its measurements. That starts another,
 * with Φ = I.
 */
export interface Step {
  /** This is P before the step, row by row. */
  covariance: Float64Array;
  /** These two are Φ, and the covariance Q of w. */
  transition: Entries;
  noise: Entries;
  /** This is what the step's measurements added to the state. */
  correction: Float64Array;
}

/** The filter's estimate at an epoch, and the steps from it to the next. */
interface LoggedEpoch {
  epoch: number;
  mean: NominalState;
  steps: Step[];
}

/**
 * Logs what the backward pass needs of a Kalman filter, from `firstEpoch` up to its estimate at
 * `lastEpoch`.
 */
export class ForwardLog implements EpochObserver {
  readonly epochs: LoggedEpoch[] = [];
  private core = new LoggingCore(0);

  constructor(
    private readonly firstEpoch: number,
    readonly lastEpoch: number,
  ) {}

  /** This is P at the last epoch. */
  get covariance(): Float64Array {
    return this.core.covariance;
  }

  /** The filter must run on this core. */
  newCore(size: number): KalmanCore {
    this.core = new LoggingCore(size);
    return this.core;
  }

  onEstimate(epoch: number, { mean }: Pick<Estimate, 'mean'>): void {
    if (epoch < this.firstEpoch) return;
    const { frame, state, holdsNorth } = mean;
    const copy = new NominalState(frame.earth, state.length, holdsNorth).copy(mean);
    const steps: Step[] = [];
    this.core.logInto(steps);
    this.epochs.push({ epoch, mean: copy, steps });
  }
}

/**
 * It sums each step's Q by itself. Found as a difference of two covariances, Q would be lost in
 * rounding.
 */
class LoggingCore extends KalmanCore {
  private steps: Step[] | undefined;
  private openStep: Pick<Step, 'covariance' | 'transition'> | undefined;
  private hasUpdated = false;
  /** Its covariance is the open step's Q. */
  private readonly noise = new KalmanCore(this.size);
  private readonly correction = new Float64Array(this.size);
  private readonly entries = new SparseMatrix(this.size);

  override get arrays(): Float64Array[] {
    return [...super.arrays, this.correction];
  }

  /** Finishes the step that is being logged, and logs all later steps into `steps`. */
  logInto(steps: Step[]): void {
    this.closeStep();
    this.steps = steps;
  }

  override propagateCovariance(transition: Entries): void {
    this.beginStep(transition);
    super.propagateCovariance(transition);
  }

  override addNoise(sources: readonly NoiseSource[], weight: number): void {
    if (this.hasUpdated) this.beginStep(this.identity());
    this.noise.addNoise(sources, weight);
    super.addNoise(sources, weight);
  }

  override scaleCovariance(factor: number): void {
    if (this.hasUpdated) this.beginStep(this.identity());
    this.covariance.forEach((element, i) => (this.noise.covariance[i] += (factor - 1) * element));
    super.scaleCovariance(factor);
  }

  override update(measurement: LinearizedMeasurement): void {
    const { size, correction, perturbation } = this;
    for (let i = 0; i < size; i++) correction[i] -= perturbation[i];
    super.update(measurement);
    for (let i = 0; i < size; i++) correction[i] += perturbation[i];
    this.hasUpdated = true;
  }

  private beginStep(transition: Entries): void {
    if (this.steps) {
      const step = { covariance: this.covariance.slice(), transition: copyEntries(transition) };
      this.closeStep();
      this.openStep = step;
    }
    this.noise.covariance.fill(0);
    this.correction.fill(0);
    this.hasUpdated = false;
  }

  private closeStep(): void {
    const { size, openStep, entries } = this;
    if (!openStep) return;
    const { covariance: noise } = this.noise;
    entries.clear();
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const value = noise[row * size + column];
        if (value !== 0) entries.put(row, column, value);
      }
    }
    const correction = this.correction.slice();
    this.steps?.push({ ...openStep, noise: copyEntries(entries), correction });
    this.openStep = undefined;
  }

  private identity(): Entries {
    const { size, entries } = this;
    entries.clear();
    for (let i = 0; i < size; i++) entries.put(i, i, 1);
    return entries;
  }
}

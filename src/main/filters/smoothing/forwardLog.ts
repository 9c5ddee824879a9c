import { KalmanCore, type NoiseSource, type LinearizedMeasurement } from '../core/kalman';
import { copyEntries, SparseMatrix, type Entries } from '../core/sparse';
import { NominalState } from '../nominalState';
import type { FilterObserver } from '../sequentialFilter';

/**
 * x ← Φ x + w, and the measurements that follow it. An epoch is one step, unless an diagnostics rule
 * widens the covariance between two of its measurements: that starts another, with Φ = I.
 */
export interface Step {
  /** P before the step, row by row. */
  covariance: Float64Array;
  /** Φ. */
  transition: Entries;
  /** Γ, the covariance of w. */
  noise: Entries;
  /** What the measurements added to the state. */
  correction: Float64Array;
}

/** The filter's estimate at an epoch, and the steps from it to the next. */
export interface LoggedEpoch {
  epoch: number;
  estimate: NominalState;
  steps: Step[];
}

/** What the backward pass needs of a filter, from `firstEpoch` up to its estimate at `lastEpoch`. */
export class ForwardLog implements FilterObserver {
  readonly epochs: LoggedEpoch[] = [];
  private core = new LoggingCore(0);

  constructor(
    private readonly firstEpoch: number,
    readonly lastEpoch: number,
  ) {}

  /** P at the last epoch. */
  get covariance(): Float64Array {
    return this.core.covariance;
  }

  newCore(size: number): KalmanCore {
    this.core = new LoggingCore(size);
    return this.core;
  }

  onEstimate(epoch: number, estimate: NominalState): void {
    if (epoch < this.firstEpoch) return;
    const { frame, state, holdsNorth } = estimate;
    const copy = new NominalState(frame.earth, state.length, holdsNorth).copy(estimate);
    const steps: Step[] = [];
    this.core.logInto(steps);
    this.epochs.push({ epoch, estimate: copy, steps });
  }
}

/** It keeps Γ apart from P, as taking one covariance from another would lose the smaller. */
class LoggingCore extends KalmanCore {
  private steps: Step[] | undefined;
  private openStep: Pick<Step, 'covariance' | 'transition'> | undefined;
  private hasUpdated = false;
  /** Its covariance is the open step's Γ. */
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

  override update(observation: LinearizedMeasurement): void {
    const { size, correction, perturbation } = this;
    for (let i = 0; i < size; i++) correction[i] -= perturbation[i];
    super.update(observation);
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

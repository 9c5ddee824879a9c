import type { KalmanCore, Observation } from '../core/kalman';
import type { Entries, SparseMatrix } from '../core/sparse';
import { PathPoint } from '../pathPoint';
import type { Watcher } from '../sequentialFilter';

export interface TapedUpdate {
  /** The entries of H that are not zero. */
  columns: number[];
  partials: number[];
  /** K. */
  gain: number[];
  residual: number;
  variance: number;
}

export interface TapedEpoch {
  epoch: number;
  /** Φᵀ, of the prediction that led to it. */
  transposedTransition: Entries | undefined;
  updates: TapedUpdate[];
  estimate: PathPoint;
  /** The rows of P for the states that are reported, one after another. */
  covarianceRows: Float64Array;
}

/** What the backward pass needs of a filter's epochs from `firstEpoch` to `lastEpoch`. */
export class Tape implements Watcher {
  readonly epochs: TapedEpoch[] = [];
  private isRecording: boolean;
  private transposedTransition: Entries | undefined;
  private updates: TapedUpdate[] = [];

  constructor(
    private readonly reportedStates: readonly number[],
    private readonly firstEpoch: number,
    readonly lastEpoch: number,
  ) {
    this.isRecording = firstEpoch === 0;
  }

  onPrediction(epoch: number, transition: SparseMatrix): void {
    this.isRecording = epoch >= this.firstEpoch;
    if (this.isRecording) this.transposedTransition = transition.transposed();
  }

  beforeUpdate(core: KalmanCore, observation: Observation): void {
    if (!this.isRecording) return;
    const { size, covariance } = core;
    const { partials } = observation;
    const variance = core.residualVariance(observation);
    const update: TapedUpdate = {
      columns: [],
      partials: [],
      gain: [],
      residual: core.residualOf(observation),
      variance,
    };
    for (let entry = 0; entry < partials.count; entry++) {
      update.columns.push(partials.columns[entry]);
      update.partials.push(partials.values[partials.columns[entry]]);
    }
    for (let i = 0; i < size; i++) update.gain.push(partials.dot(covariance, i * size) / variance);
    this.updates.push(update);
  }

  onEstimate(epoch: number, estimate: PathPoint, { size, covariance }: KalmanCore): void {
    if (!this.isRecording) return;
    const covarianceRows = new Float64Array(this.reportedStates.length * size);
    this.reportedStates.forEach((state, row) => {
      for (let j = 0; j < size; j++) covarianceRows[row * size + j] = covariance[state * size + j];
    });
    const { transposedTransition, updates } = this;
    const copy = new PathPoint(estimate.frame.earth, size, estimate.holdsNorth).copy(estimate);
    this.epochs.push({ epoch, transposedTransition, updates, estimate: copy, covarianceRows });
    this.updates = [];
  }
}

/** The parts from which a sequential filter is put together. */
import type { LevelFrame } from '@shared/geodesy/levelFrame';
import type { InitialEstimate } from '@shared/run/recording';
import type { Columns } from '@shared/run/columns';
import type { KalmanCore, Observation } from './core/kalman';
import type { SparseMatrix } from './core/sparse';

/**
 * Every state vector starts with position and velocity, three axes each, on the axes of the
 * filter's level frame. Position is an offset from that frame, and is moved into it at once.
 */
export const POSITION = 0;
export const VELOCITY = 3;

/** A prediction over `stepS`, to be filled in by each block of states. */
export interface Prediction {
  stepS: number;
  readonly frame: LevelFrame;
  readonly state: Float64Array;
  /** Φ. */
  readonly transition: SparseMatrix;
}

export interface StateBlock {
  readonly size: number;
  /** This block's part of Γ, for the last prediction. */
  readonly noise: SparseMatrix;
  initialize(core: KalmanCore, start: InitialEstimate): void;
  /** Advances the block's mean, puts its entries into Φ, and refills `noise`. */
  predict(prediction: Prediction): void;
}

export interface AdaptationRule {
  /** What the rule did at each epoch. */
  readonly history: Columns<string>;
  /** May change the covariance, once the residual is known and before it is used. */
  beforeUpdate(core: KalmanCore, observation: Observation, isFirstOfEpoch: boolean): void;
  record(epoch: number): void;
}

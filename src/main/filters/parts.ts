/** The parts from which a sequential filter is put together. */
import type { LevelFrame } from '@shared/geodesy/levelFrame';
import type { Columns } from '@shared/columns';
import type { InitialEstimate } from '@shared/run/receiver';
import type { SignalPath } from '../gnss/signalPath';
import type { KalmanCore, NoiseSource, LinearizedMeasurement } from './core/kalman';
import type { SparseMatrix } from './core/sparse';

/**
 * Every state vector starts with position and velocity, three axes each, on the axes of the
 * filter's level frame. Position is an offset from that frame, and is moved into it at once.
 */
export const POSITION = 0;
export const VELOCITY = 3;
/** Where a motion has one. */
export const ACCELERATION = 6;
export const AXES = [0, 1, 2] as const;

/** Gives a state its first value and σ. */
export type StateSetter = (index: number, value: number, sigma: number) => void;

export type Covariance = Pick<KalmanCore, 'covarianceOf'>;

/** A prediction to `epoch` over `stepS`, to be filled in by each block of states. */
export interface Prediction {
  epoch: number;
  stepS: number;
  readonly frame: LevelFrame;
  readonly state: Float64Array;
  /** Φ, with every entry of its diagonal. */
  readonly transition: SparseMatrix;
}

export interface StateBlock {
  readonly size: number;
  /** Together they are this block's part of Γ, for the last prediction. */
  readonly noises: readonly NoiseSource[];
  initialize(setState: StateSetter, start: InitialEstimate): void;
  /** Advances the block's mean, puts its entries into Φ, and refills its noises. */
  predict(prediction: Prediction): void;
}

export interface Motion extends StateBlock {
  /** Those of its noises that push the aircraft, one for each axis. */
  readonly axisNoises: readonly NoiseSource[];
  /** States of its own that are worth a plot, by name. */
  readonly plottedStates?: Record<string, number>;
}

/** Where a measurement was made. `path` is that of the last satellite measured. */
export interface MeasurementContext {
  index: number;
  readonly frame: LevelFrame;
  readonly state: Float64Array;
  readonly path: SignalPath;
}

/** What a filter believes of the errors in ranges, range rates and heights. */
export interface ErrorModel extends StateBlock {
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;
  /** Whether it has states for the errors of ranges that last. */
  readonly modelsSlowErrors?: boolean;
  /** Sets R, and adds the terms of any states besides those three. */
  complete(observation: LinearizedMeasurement, circumstances: MeasurementContext): void;
}

export interface AdaptationRule {
  /** What the rule did at each epoch. */
  readonly history: Columns<string>;
  /** May change the covariance, once the residual is known and before it is used. */
  beforeUpdate(core: KalmanCore, observation: LinearizedMeasurement, isFirstOfEpoch: boolean): void;
  record(epoch: number): void;
}

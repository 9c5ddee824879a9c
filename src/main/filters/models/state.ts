/**
 * The layout of a filter's state vector, and the blocks of states from which its model is assembled:
 *
 *     x′ = Φ x + w,   with cov(w) = Q        z = h(x) + v,   with var(v) = R and H = ∂h/∂x
 *
 * Here and in all the filters' files, "the study" and its numbered sections, equations and
 * tables are L. R. Kruczynski, Global Positioning System Navigation Algorithms, 1977. It writes Γ
 * for Q.
 */
import type { Earth } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import type { InitialEstimate } from '@shared/run/receiver';
import type { SignalPath } from '../../gnss/signalPath';
import type { Covariance, LinearizedMeasurement, NoiseSource } from '../kalman/core';
import type { SparseMatrix } from '../kalman/sparse';

/**
 * Every state vector starts with position and velocity, and then acceleration if the motion model has
 * it. Each has three states, on the axes of the filter's level frame. The third axis points down.
 */
export const POSITION = 0;
export const VELOCITY = 3;
export const ACCELERATION = 6;
export const AXES = [0, 1, 2] as const;
export const DOWN = 2;

/**
 * The full state about which a filter linearises. The position is that of `frame`. The position
 * elements of `state` hold an offset from it only until `moveFrame` is called, and are then zero.
 */
export class NominalState {
  readonly frame: LevelFrame;
  readonly state: Float64Array;

  /**
   * With `holdsNorth`, the axes keep pointing north, as in the study. It leaves their rotation out of
   * Φ, which makes σ up to 14 % smaller in poor geometry. Otherwise they are wander-azimuth axes, which
   * need no such terms, and on which a constant velocity follows a great circle.
   */
  constructor(
    earth: Earth,
    size: number,
    readonly holdsNorth = false,
  ) {
    this.frame = new LevelFrame(earth);
    this.state = new Float64Array(size);
  }

  copy(other: NominalState): this {
    this.frame.copy(other.frame);
    this.state.set(other.state);
    return this;
  }

  add(change: ArrayLike<number>): this {
    const { state } = this;
    for (let i = 0; i < state.length; i++) state[i] += change[i];
    return this.moveFrame();
  }

  /** Moves the frame by the position states, and zeroes them. */
  moveFrame(): this {
    const { frame, state } = this;
    const xM = state[POSITION];
    const yM = state[POSITION + 1];
    const downM = state[POSITION + DOWN];
    if (this.holdsNorth) frame.moveHoldingNorth(xM, yM, downM);
    else frame.move(xM, yM, downM);
    state[POSITION] = state[POSITION + 1] = state[POSITION + DOWN] = 0;
    return this;
  }
}

export interface Estimate {
  mean: NominalState;
  covariance: Covariance;
}

/** Where the three biases that every solution reports are in the state vector. */
export interface BiasIndices {
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;
}

/** Gives one state its initial value and σ. */
export type StateSetter = (index: number, value: number, sigma: number) => void;

/** The time update over `stepS` that ends at `epoch`. Each block of states fills in its own part. */
export interface Prediction {
  epoch: number;
  stepS: number;
  readonly frame: LevelFrame;
  readonly state: Float64Array;
  /** This is Φ. A block must put every element of its diagonal, even those that are 1. */
  readonly transition: SparseMatrix;
}

export interface StateBlock {
  readonly size: number;
  /** Their sum is this block's part of Q, for the latest prediction. */
  readonly noises: readonly NoiseSource[];
  initialize(setState: StateSetter, start: InitialEstimate): void;
  /** Advances the block's nominal states, puts its elements into Φ, and refills its noises. */
  predict(prediction: Prediction): void;
}

export interface MotionModel extends StateBlock {
  /** These are the noises, one for each axis, that accelerate the vehicle. Adaptation scales them. */
  readonly axisNoises: readonly NoiseSource[];
  /** The indices of any further states that become channels of the solution, by the channel's id. */
  readonly plottedStates?: Record<string, number>;
}

/** What an error model may need to know of the measurement that is being linearised. */
export interface MeasurementContext {
  index: number;
  readonly frame: LevelFrame;
  readonly state: Float64Array;
  /** It is valid only for a pseudorange or a pseudorange rate. */
  readonly path: SignalPath;
}

/** A filter's model of the errors in pseudoranges, pseudorange rates and altitudes. */
export interface ErrorModel extends StateBlock, BiasIndices {
  /** Whether the pseudoranges' correlated errors have states. If not, they count as noise. */
  readonly hasCorrelatedErrorStates?: boolean;
  /** Sets R, and adds to h and H the terms of any states besides the three biases. */
  addErrorTerms(measurement: LinearizedMeasurement, context: MeasurementContext): void;
}

export function initializePositionAndVelocity(setState: StateSetter, start: InitialEstimate): void {
  const { horizontalSigmaM, verticalSigmaM, velocityNedMps } = start;
  const sigmasM = [horizontalSigmaM, horizontalSigmaM, verticalSigmaM];
  const velocitiesMps = [velocityNedMps.x, velocityNedMps.y, velocityNedMps.z];
  for (const axis of AXES) {
    setState(POSITION + axis, 0, sigmasM[axis]);
    setState(VELOCITY + axis, velocitiesMps[axis], start.velocitySigmaMps);
  }
}

export function initializeAcceleration(setState: StateSetter, start: InitialEstimate): void {
  for (const axis of AXES) setState(ACCELERATION + axis, 0, start.accelerationSigmaMps2);
}

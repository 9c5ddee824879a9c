import { MeasurementKind } from '../filterInput';
import { AXES, NominalState, POSITION, VELOCITY } from '../models/state';
import type { Linearization, StateSpaceModel } from '../models/stateSpaceModel';
import { Checkpoint, type KalmanCore, type LinearizedMeasurement } from './core';

/** A range's second derivative by the position is at most 1/(Earth's radius) + 1/range. */
const RANGE_CURVATURE_PER_M = 2.1e-7;
/**
 * The second-order terms are limited to this share of the first-order ones. With more, a filter that is
 * thousands of kilometres off would learn nothing from a measurement.
 */
const MAX_SECOND_ORDER_SHARE = 0.05;
/** The line of sight to a satellite turns at no more than about this rate. */
const LINE_OF_SIGHT_RATE_RADPS = 2e-4;
/** Within this distance a linearised range is right to a centimetre. */
const LINEAR_DISTANCE_M = 300;
/** Another pass is worth making if the last one cut the position's variance to this share. */
const CONVERGING_SHARE = 1 / 2;
const MAX_PASSES = 12;
/** If a turn rate is linearised about a less certain velocity, the estimated speed runs away. */
const MAX_GYRO_VELOCITY_SIGMA_MPS = 20;

/** This is one Kalman core, or the bank of them in `imm`. */
type Core = Pick<KalmanCore, 'arrays' | 'covarianceOf'>;

/**
 * The measurement update of one epoch, for a filter that may be hundreds of kilometres off, as
 * after an outage. A range that is linearised at a distance d is wrong by up to d²/10,000 km. A
 * plain extended filter takes that for information, and stores it in its estimates of the
 * pseudoranges' errors.
 *
 * As in a second-order filter, the expected square of that error is added to R. If the position is
 * uncertain enough for it to matter, the update is then repeated as in the iterated extended Kalman
 * filter. Each pass starts from the same prior x̄, and linearises about the last pass's result xᵢ:
 *
 *     xᵢ₊₁ = x̄ + Kᵢ (z − h(xᵢ) − Hᵢ (x̄ − xᵢ))
 *
 * The term that is added to R shrinks at each pass, as it is taken from the covariance of xᵢ.
 */
export class IteratedUpdate implements Linearization {
  private readonly prior: Checkpoint;
  private readonly priorNominal: NominalState;
  /** This is xᵢ − x̄, the nominal state minus the prior estimate. */
  private readonly sincePrior: Float64Array;
  /** This is the estimate minus the nominal state, which stays fixed during a repeated pass. */
  private readonly offset: Float64Array;
  private isRepeating = false;
  /** These are the 3-D variances of the true state about the point of linearisation. */
  private positionVarianceM2 = 0;
  private velocityVarianceM2ps2 = 0;

  constructor(
    private readonly model: StateSpaceModel,
    private readonly core: Core,
  ) {
    this.prior = new Checkpoint(core.arrays);
    const { frame, holdsNorth } = model.nominal;
    this.priorNominal = new NominalState(frame.earth, model.size, holdsNorth);
    this.sincePrior = new Float64Array(model.size);
    this.offset = new Float64Array(model.size);
  }

  /** `pass` updates the core with every measurement of the epoch, through this object. */
  run(pass: () => void): void {
    const { offset, sincePrior } = this;
    this.readVariances();
    if (this.isLinear()) {
      pass();
      return;
    }
    this.prior.save();
    this.priorNominal.copy(this.model.nominal);
    sincePrior.fill(0);
    pass();

    let stepM = 0;
    for (let passes = 1; passes < MAX_PASSES; passes++) {
      const isConverging =
        !this.isLinear() && this.traceOf(POSITION) < CONVERGING_SHARE * this.positionVarianceM2;
      if (!isConverging && stepM < LINEAR_DISTANCE_M) return;

      this.readVariances();
      this.prior.restore();
      // The smoother logs the sum of the corrections. On a curved Earth several moves do not end where
      // their sum does, so the nominal state makes the whole move from the prior again.
      this.model.nominal.copy(this.priorNominal).add(sincePrior);
      for (let i = 0; i < offset.length; i++) offset[i] = -sincePrior[i];
      this.isRepeating = true;
      pass();
      this.isRepeating = false;
      stepM = Math.hypot(...AXES.map((axis) => offset[POSITION + axis]));
      this.rectify(offset);
    }
  }

  linearize(epoch: number, index: number): LinearizedMeasurement | null {
    const measurement = this.model.linearize(epoch, index);
    if (!measurement) return null;
    const isTurnRate = measurement.kind === MeasurementKind.turnRate;
    if (isTurnRate && this.traceOf(VELOCITY) > MAX_GYRO_VELOCITY_SIGMA_MPS ** 2) return null;
    if (this.isRepeating) measurement.prefitResidual -= measurement.jacobian.dot(this.offset);
    measurement.noiseVariance += this.secondOrderSigma(measurement.kind) ** 2;
    return measurement;
  }

  rectify(correction: Float64Array): void {
    const sum = this.isRepeating ? this.offset : this.sincePrior;
    for (let i = 0; i < sum.length; i++) sum[i] += correction[i];
    if (!this.isRepeating) this.model.rectify(correction);
  }

  private isLinear(): boolean {
    return this.positionVarianceM2 < LINEAR_DISTANCE_M ** 2;
  }

  /**
   * The σ of the second-order terms, which H leaves out. A rate's are the derivative of a range's.
   */
  private secondOrderSigma(kind: number): number {
    const sigmaM = Math.sqrt(this.positionVarianceM2);
    const share = Math.min(RANGE_CURVATURE_PER_M * sigmaM, MAX_SECOND_ORDER_SHARE);
    if (kind === MeasurementKind.pseudorange) return share * sigmaM;
    if (kind !== MeasurementKind.pseudorangeRate) return 0;
    return share * (Math.sqrt(this.velocityVarianceM2ps2) + LINE_OF_SIGHT_RATE_RADPS * sigmaM);
  }

  private readVariances(): void {
    this.positionVarianceM2 = this.traceOf(POSITION);
    this.velocityVarianceM2ps2 = this.traceOf(VELOCITY);
  }

  private traceOf(first: number): number {
    let trace = 0;
    for (const axis of AXES) trace += this.core.covarianceOf(first + axis, first + axis);
    return trace;
  }
}

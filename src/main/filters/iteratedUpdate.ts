import { MeasurementKind } from './filterInput';
import { Checkpoint, type KalmanCore, type LinearizedMeasurement } from './core/kalman';
import { AXES, POSITION, VELOCITY } from './parts';
import { NominalState } from './nominalState';
import type { Linearization, System } from './system';

/** The largest second derivative of a range by the position: 1/Earth's radius + 1/range. */
const RANGE_CURVATURE_PER_M = 2.1e-7;
/** Of the first-order terms. With more, a filter that is thousands of kilometres out would learn nothing. */
const MAX_SECOND_ORDER_SHARE = 0.05;
/** About the fastest that the line of sight to a satellite turns. */
const LINE_OF_SIGHT_RATE_RADPS = 2e-4;
/** Within this distance a linearised range is right to a centimetre. */
const LINEAR_DISTANCE_M = 300;
/** Another pass is worth making if the last one cut the position's variance to this share. */
const CONVERGING_SHARE = 1 / 2;
const MAX_PASSES = 12;
/** Linearised about a velocity that is less certain, a turn rate makes the estimated speed run away. */
const MAX_GYRO_VELOCITY_SIGMA_MPS = 20;

type Estimator = Pick<KalmanCore, 'arrays' | 'covarianceOf'>;

/**
 * The measurement update of one epoch, for a filter that may be hundreds of kilometres out, as after
 * an outage. A range that is linearised at a distance d is wrong by up to d²/10,000 km, which a plain
 * extended filter takes for a true measurement, and stores in its estimates of the range errors.
 *
 * As in a second-order filter, the expected square of that error is added to R. Where it matters,
 * the update is then repeated from the same prior, linearised about its last result and with that
 * result's covariance, as in the iterated extended Kalman filter.
 */
export class IteratedUpdate implements Linearization {
  private readonly prior: Checkpoint;
  private readonly priorPoint: NominalState;
  /** The nominal path minus the prior estimate. */
  private readonly sincePrior: Float64Array;
  /** The estimate minus the nominal path. A repeated pass leaves the path where it is. */
  private readonly offset: Float64Array;
  private isRepeating = false;
  /** Of the truth about the point of linearisation, in three dimensions. */
  private positionVarianceM2 = 0;
  private velocityVarianceM2ps2 = 0;

  constructor(
    private readonly system: System,
    private readonly estimator: Estimator,
  ) {
    this.prior = new Checkpoint(estimator.arrays);
    const { frame, holdsNorth } = system.nominal;
    this.priorPoint = new NominalState(frame.earth, system.size, holdsNorth);
    this.sincePrior = new Float64Array(system.size);
    this.offset = new Float64Array(system.size);
  }

  /** `pass` updates the estimator with every measurement of the epoch, through this object. */
  run(pass: () => void): void {
    const { offset, sincePrior } = this;
    this.readVariances();
    if (this.isLinear()) {
      pass();
      return;
    }
    this.prior.save();
    this.priorPoint.copy(this.system.nominal);
    sincePrior.fill(0);
    pass();

    let stepM = 0;
    for (let passes = 1; passes < MAX_PASSES; passes++) {
      const isConverging =
        !this.isLinear() && this.traceOf(POSITION) < CONVERGING_SHARE * this.positionVarianceM2;
      if (!isConverging && stepM < LINEAR_DISTANCE_M) return;

      this.readVariances();
      this.prior.restore();
      // On a curved Earth several moves do not add up to their sum, which is what a smoother is told.
      this.system.nominal.copy(this.priorPoint).add(sincePrior);
      for (let i = 0; i < offset.length; i++) offset[i] = -sincePrior[i];
      this.isRepeating = true;
      pass();
      this.isRepeating = false;
      stepM = Math.hypot(...AXES.map((axis) => offset[POSITION + axis]));
      this.rectify(offset);
    }
  }

  observe(epoch: number, index: number): LinearizedMeasurement | null {
    const observation = this.system.observe(epoch, index);
    if (!observation) return null;
    const isTurnRate = observation.kind === MeasurementKind.turnRate;
    if (isTurnRate && this.traceOf(VELOCITY) > MAX_GYRO_VELOCITY_SIGMA_MPS ** 2) return null;
    if (this.isRepeating) observation.residual -= observation.partials.dot(this.offset);
    observation.noiseVariance += this.secondOrderSigma(observation.kind) ** 2;
    return observation;
  }

  rectify(correction: Float64Array): void {
    const sum = this.isRepeating ? this.offset : this.sincePrior;
    for (let i = 0; i < sum.length; i++) sum[i] += correction[i];
    if (!this.isRepeating) this.system.rectify(correction);
  }

  private isLinear(): boolean {
    return this.positionVarianceM2 < LINEAR_DISTANCE_M ** 2;
  }

  /** The size of the terms that H leaves out. That of a range rate is the rate of a range's. */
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
    for (const axis of AXES) trace += this.estimator.covarianceOf(first + axis, first + axis);
    return trace;
  }
}

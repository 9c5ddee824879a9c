import {
  LeastSquares,
  postfitResidual,
  postfitVariance,
  type Equation,
} from '@shared/leastSquares';
import { NoFix } from '@shared/run/solution';
import type { NoFixReason } from '../estimator';
import { MeasurementKind, type FilterInput } from '../filterInput';
import { MeasurementModel } from '../models/measurementModel';
import {
  ACCELERATION,
  AXES,
  NominalState,
  POSITION,
  VELOCITY,
  type Estimate,
} from '../models/state';
import { StudyErrors } from '../models/studyErrors';

const MOTION_STATES = 9;
export const BATCH_ERRORS = new StudyErrors(MOTION_STATES);
export const BATCH_STATES = MOTION_STATES + BATCH_ERRORS.size;
const { clockBiasIndex: CLOCK_BIAS, clockDriftIndex: CLOCK_DRIFT } = BATCH_ERRORS;

const MAX_ITERATIONS = 12;
/** A last step of s leaves an error of about s/1000, as H leaves out the troposphere's slope. */
const CONVERGED_STEP_M = 0.1;
const MAX_STEP_M = 2e7;

/** A state that was not solved for is NaN, and so is its covariance. */
interface BatchFix extends Estimate {
  /** The post-fit residual of the measurement at this position in the batch. */
  residualOf(position: number): { value: number; variance: number };
}

/** A measurement of a batch, by its epoch and its index among the input's measurements. */
export interface BatchMember {
  epoch: number;
  index: number;
}

/**
 * The study's batch filter (section 4.6.3) with no prior, which is weighted least squares, iterated by
 * the Gauss-Newton method. Φᵢ carries the state at the fix's epoch to that of measurement i, whose
 * prefit residual is yᵢ. Each iteration is (Eq. 4.101 and 4.102)
 *
 *     N = Σ (Hᵢ Φᵢ)ᵀ (Hᵢ Φᵢ)/Rᵢ        x ← x + N⁻¹ Σ (Hᵢ Φᵢ)ᵀ yᵢ/Rᵢ        P = N⁻¹
 */
export class BatchSolver {
  private readonly unknowns: number[];
  private readonly leastSquares: LeastSquares;
  private readonly nominal: NominalState;
  private readonly atMeasurement: NominalState;
  private readonly model: MeasurementModel;
  private readonly scratch = new Float64Array(BATCH_STATES);

  /**
   * With 0 derivatives it solves for position and clock. 1 adds velocity and drift, and 2
   * acceleration.
   */
  constructor(
    private readonly input: FilterInput,
    derivatives: 0 | 1 | 2,
    private readonly maxSigmaM: number,
  ) {
    const motion = Array.from({ length: AXES.length * (derivatives + 1) }, (_, i) => i);
    this.unknowns = [...motion, CLOCK_BIAS, ...(derivatives > 0 ? [CLOCK_DRIFT] : [])];
    this.leastSquares = new LeastSquares(this.unknowns.length);
    this.nominal = new NominalState(input.earth, BATCH_STATES);
    this.atMeasurement = new NominalState(input.earth, BATCH_STATES);
    this.model = new MeasurementModel(input, this.atMeasurement, BATCH_ERRORS);
  }

  /**
   * The iteration starts from `guess`, which has no weight in the fix. The next call overwrites the
   * fix.
   */
  solve(epoch: number, batch: readonly BatchMember[], guess: NominalState): BatchFix | NoFixReason {
    const { unknowns, nominal, scratch } = this;
    if (batch.length < unknowns.length) return NoFix.tooFewMeasurements;
    nominal.frame.copy(guess.frame);
    nominal.state.fill(0);
    for (const state of unknowns) nominal.state[state] = guess.state[state] || 0;

    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const equations = batch.map((member) => this.linearize(epoch, member));
      const step = this.leastSquares.solve(equations);
      if (!step) return NoFix.weakGeometry;
      // The clock enters linearly, so its step may be of any size, and needs no further iteration.
      const stepM = Math.hypot(...step.filter((_, i) => unknowns[i] < MOTION_STATES));
      if (!(stepM < MAX_STEP_M)) return NoFix.weakGeometry;

      scratch.fill(0);
      unknowns.forEach((state, i) => (scratch[state] = step[i]));
      nominal.add(scratch);
      if (stepM < CONVERGED_STEP_M) return this.fixOf(equations, step) ?? NoFix.weakGeometry;
    }
    return this.covariance() ? NoFix.noConvergence : NoFix.weakGeometry;
  }

  /** Gives null if the geometry is singular, or makes the 3-D σ of the position too large. */
  private covariance(): number[] | null {
    const covariance = this.leastSquares.covariance();
    if (!covariance) return null;
    const [north, east, down] = AXES.map((axis) => covariance[axis * (this.unknowns.length + 1)]);
    return north + east + down <= this.maxSigmaM ** 2 ? covariance : null;
  }

  private fixOf(equations: Equation[], step: number[]): BatchFix | null {
    const { unknowns, nominal } = this;
    const covariance = this.covariance();
    if (!covariance) return null;
    for (let i = 0; i < BATCH_STATES; i++) if (!unknowns.includes(i)) nominal.state[i] = NaN;
    const covarianceOf = (row: number, column: number): number => {
      const [i, j] = [unknowns.indexOf(row), unknowns.indexOf(column)];
      return i < 0 || j < 0 ? NaN : covariance[i * unknowns.length + j];
    };
    return {
      mean: nominal,
      covariance: { covarianceOf },
      residualOf: (position) => ({
        value: postfitResidual(equations[position], step),
        variance: postfitVariance(equations[position], covariance),
      }),
    };
  }

  /**
   * Relates a measurement to the state at `epoch`, taking the acceleration as constant (Eq. 4.97).
   */
  private linearize(epoch: number, member: BatchMember): Equation {
    const { timeS, initialEstimate } = this.input;
    const offsetS = timeS[member.epoch] - timeS[epoch];
    this.atMeasurement.copy(this.nominal);
    if (offsetS !== 0) advance(this.atMeasurement, offsetS);
    const measurement = this.model.linearize(member.epoch, member.index);

    // The row starts as H, and becomes H Φ.
    const row = this.scratch;
    row.set(measurement.jacobian.values);
    for (const axis of AXES) {
      const byPosition = row[POSITION + axis];
      row[ACCELERATION + axis] = offsetS * (row[VELOCITY + axis] + (offsetS * byPosition) / 2);
      row[VELOCITY + axis] += offsetS * byPosition;
    }
    row[CLOCK_DRIFT] += offsetS * row[CLOCK_BIAS];

    // The altimeter's bias has no state here, so it counts as noise.
    const isAltitude = measurement.kind === MeasurementKind.altitude;
    const biasVariance = isAltitude ? initialEstimate.altimeterBiasSigmaM ** 2 : 0;
    return {
      jacobian: this.unknowns.map((state) => row[state]),
      prefitResidual: measurement.prefitResidual,
      sigma: Math.sqrt(measurement.noiseVariance + biasVariance),
    };
  }
}

function advance({ frame, state }: NominalState, stepS: number): void {
  const distanceM = (axis: number): number =>
    stepS * (state[VELOCITY + axis] + (stepS * state[ACCELERATION + axis]) / 2);
  frame.move(distanceM(0), distanceM(1), distanceM(2));
  for (const axis of AXES) state[VELOCITY + axis] += stepS * state[ACCELERATION + axis];
  state[CLOCK_BIAS] += stepS * state[CLOCK_DRIFT];
}

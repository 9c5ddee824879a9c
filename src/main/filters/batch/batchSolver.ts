import { MeasurementKind, type FilterInput } from '../filterInput';
import {
  LeastSquares,
  postfitResidual,
  postfitVariance,
  type Equation,
} from '@shared/leastSquares';
import { NoFix } from '@shared/run/solution';
import { MeasurementModel } from '../models/measurementModel';
import { ReceiverBiases } from '../models/receiverBiases';
import { ACCELERATION, AXES, POSITION, VELOCITY } from '../parts';
import { NominalState } from '../nominalState';
import type { Sighting } from './window';

const MOTION_STATES = 9;
export const BATCH_BIASES = new ReceiverBiases(MOTION_STATES);
export const BATCH_STATES = MOTION_STATES + BATCH_BIASES.size;
const { clockBiasIndex: CLOCK_BIAS, clockDriftIndex: CLOCK_DRIFT } = BATCH_BIASES;

const MAX_ITERATIONS = 12;
/** A step of s leaves an error of about s/1000, from the troposphere's slope that H leaves out. */
const SETTLED_STEP_M = 0.1;
const LONGEST_STEP_M = 2e7;

/** A state that was not solved for is NaN, and so is its covariance. */
export interface BatchFix {
  /** Overwritten by the next fix. */
  point: NominalState;
  covarianceOf(row: number, column: number): number;
  /** By its place among the sightings. */
  residualOf(sighting: number): { value: number; variance: number };
}

/** The batch filter of Kruczynski 4.6.3, with no prior, iterated by Gauss and Newton. */
export class BatchSolver {
  private readonly unknowns: number[];
  private readonly equations: LeastSquares;
  private readonly point: NominalState;
  private readonly atSighting: NominalState;
  private readonly model: MeasurementModel;
  private readonly scratch = new Float64Array(BATCH_STATES);

  /** It solves for position and clock, and for so many of the position's derivatives. */
  constructor(
    private readonly input: FilterInput,
    derivatives: 0 | 1 | 2,
    private readonly maxSigmaM: number,
  ) {
    const motion = Array.from({ length: AXES.length * (derivatives + 1) }, (_, i) => i);
    this.unknowns = [...motion, CLOCK_BIAS, ...(derivatives > 0 ? [CLOCK_DRIFT] : [])];
    this.equations = new LeastSquares(this.unknowns.length);
    this.point = new NominalState(input.earth, BATCH_STATES);
    this.atSighting = new NominalState(input.earth, BATCH_STATES);
    this.model = new MeasurementModel(input, this.atSighting, BATCH_BIASES);
  }

  /** The states at `epoch`, or a NoFix. `guess` is only where the iteration starts. */
  solve(epoch: number, sightings: readonly Sighting[], guess: NominalState): BatchFix | number {
    const { unknowns, point, scratch } = this;
    if (sightings.length < unknowns.length) return NoFix.tooFewMeasurements;
    point.frame.copy(guess.frame);
    point.state.fill(0);
    for (const state of unknowns) point.state[state] = guess.state[state] || 0;

    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const equations = sightings.map((sighting) => this.linearize(epoch, sighting));
      const step = this.equations.solve(equations);
      if (!step) return NoFix.weakGeometry;
      // The clock enters linearly, so its step may be of any size, and needs no further iteration.
      const stepM = Math.hypot(...step.filter((_, i) => unknowns[i] < MOTION_STATES));
      if (!(stepM < LONGEST_STEP_M)) return NoFix.weakGeometry;

      scratch.fill(0);
      unknowns.forEach((state, i) => (scratch[state] = step[i]));
      point.add(scratch);
      if (stepM < SETTLED_STEP_M) return this.fixOf(equations, step) ?? NoFix.weakGeometry;
    }
    return this.covariance() ? NoFix.noConvergence : NoFix.weakGeometry;
  }

  private covariance(): number[] | null {
    const covariance = this.equations.covariance();
    if (!covariance) return null;
    const [north, east, down] = AXES.map((axis) => covariance[axis * (this.unknowns.length + 1)]);
    return north + east + down <= this.maxSigmaM ** 2 ? covariance : null;
  }

  private fixOf(equations: Equation[], step: number[]): BatchFix | null {
    const { unknowns, point } = this;
    const covariance = this.covariance();
    if (!covariance) return null;
    for (let i = 0; i < BATCH_STATES; i++) if (!unknowns.includes(i)) point.state[i] = NaN;
    return {
      point,
      covarianceOf(row, column) {
        const [i, j] = [unknowns.indexOf(row), unknowns.indexOf(column)];
        return i < 0 || j < 0 ? NaN : covariance[i * unknowns.length + j];
      },
      residualOf: (sighting) => ({
        value: postfitResidual(equations[sighting], step),
        variance: postfitVariance(equations[sighting], covariance),
      }),
    };
  }

  /** Eq. 4.97: a measurement by the states at `epoch`, which hold their acceleration. */
  private linearize(epoch: number, sighting: Sighting): Equation {
    const { timeS, initialEstimate } = this.input;
    const offsetS = timeS[sighting.epoch] - timeS[epoch];
    this.atSighting.copy(this.point);
    if (offsetS !== 0) advance(this.atSighting, offsetS);
    const observation = this.model.observe(sighting.epoch, sighting.index);

    // H Φ.
    const row = this.scratch;
    row.set(observation.partials.values);
    for (const axis of AXES) {
      const byPosition = row[POSITION + axis];
      row[ACCELERATION + axis] = offsetS * (row[VELOCITY + axis] + (offsetS * byPosition) / 2);
      row[VELOCITY + axis] += offsetS * byPosition;
    }
    row[CLOCK_DRIFT] += offsetS * row[CLOCK_BIAS];

    // The altimeter's bias has no state here, so it counts as noise.
    const isAltitude = observation.kind === MeasurementKind.altitude;
    const biasVariance = isAltitude ? initialEstimate.altimeterBiasSigmaM ** 2 : 0;
    return {
      jacobian: this.unknowns.map((state) => row[state]),
      prefitResidual: observation.residual,
      sigma: Math.sqrt(observation.noiseVariance + biasVariance),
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

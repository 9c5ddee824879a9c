import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { MeasurementKind, type Recording } from '@shared/run/recording';
import { NoFix } from '@shared/run/solution';
import { MeasurementModel } from '../models/measurementModel';
import { ReceiverBiases } from '../models/receiverBiases';
import { ACCELERATION, AXES, POSITION, VELOCITY } from '../parts';
import { PathPoint } from '../pathPoint';
import type { Sighting } from './window';

const MOTION_STATES = 9;
const MOST_ITERATIONS = 12;
/** A step of s leaves an error of about s/1000, from the troposphere's slope that H leaves out. */
const SETTLED_STEP_M = 0.1;
const LONGEST_STEP_M = 2e7;
/** Rounding can pass a singular matrix. The other unknowns then inflate a variance this much. */
const SINGULAR_INFLATION = 1e12;

export interface BatchFix {
  point: PathPoint;
  /** NaN for a state that was not solved for. */
  covarianceOf(row: number, column: number): number;
  /** Of a sighting, by its place in the list, after the fit. */
  residualOf(sighting: number): { value: number; variance: number };
}

/** Each row is divided by its σ. */
interface LinearSystem {
  design: Matrix;
  residuals: Matrix;
  sigmas: number[];
}

/** The batch filter of Kruczynski 4.6.3, with no prior, iterated by Gauss and Newton. */
export class BatchSolver {
  readonly biases = new ReceiverBiases(MOTION_STATES);
  private readonly size = MOTION_STATES + this.biases.size;
  private readonly atSighting: PathPoint;
  private readonly model: MeasurementModel;

  constructor(
    private readonly recording: Recording,
    private readonly maxSigmaM: number,
  ) {
    const { frame, state } = (this.atSighting = this.newPoint());
    this.model = new MeasurementModel(recording, frame, state, this.biases);
  }

  newPoint(): PathPoint {
    return new PathPoint(this.recording.earth, this.size);
  }

  /** The states that a fix solves for: position and clock, with up to two of their derivatives. */
  unknownsUpTo(derivative: 0 | 1 | 2): number[] {
    const { clockBiasIndex, clockDriftIndex } = this.biases;
    const motion = Array.from({ length: AXES.length * (derivative + 1) }, (_, i) => i);
    return derivative === 0
      ? [...motion, clockBiasIndex]
      : [...motion, clockBiasIndex, clockDriftIndex];
  }

  /** The states at `epoch`, or a NoFix. `guess` is only where the iteration starts. */
  solve(
    epoch: number,
    sightings: readonly Sighting[],
    unknowns: readonly number[],
    guess: PathPoint,
  ): BatchFix | number {
    if (sightings.length < unknowns.length) return NoFix.tooFewMeasurements;
    const point = this.newPoint().copy(guess);
    for (let i = 0; i < this.size; i++) if (!unknowns.includes(i)) point.state[i] = 0;

    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const system = this.linearize(epoch, sightings, unknowns, point);
      const transposed = system.design.transpose();
      // Eq. 4.101 and 4.102.
      const covariance = this.covarianceOf(transposed.mmul(system.design));
      if (!covariance) return NoFix.weakGeometry;

      const step = covariance.mmul(transposed.mmul(system.residuals));
      const change = new Float64Array(this.size);
      unknowns.forEach((state, i) => (change[state] = step.get(i, 0)));
      const stepM = Math.hypot(...change);
      if (!(stepM < LONGEST_STEP_M)) break;
      point.add(change);
      if (stepM < SETTLED_STEP_M) return fixOf(point, unknowns, system, covariance, step);
    }
    return NoFix.noConvergence;
  }

  /** Null unless every unknown is determined, and the position well enough. */
  private covarianceOf(normal: Matrix): Matrix | null {
    const cholesky = new CholeskyDecomposition(normal);
    if (!cholesky.isPositiveDefinite()) return null;
    const covariance = cholesky.solve(Matrix.eye(normal.rows));
    const variances = covariance.diag();
    const isRegular = variances.every((each, i) => each * normal.get(i, i) < SINGULAR_INFLATION);
    const [north, east, down] = variances;
    return isRegular && north + east + down <= this.maxSigmaM ** 2 ? covariance : null;
  }

  /** Eq. 4.97: each measurement by the states at `epoch`, which hold their acceleration. */
  private linearize(
    epoch: number,
    sightings: readonly Sighting[],
    unknowns: readonly number[],
    point: PathPoint,
  ): LinearSystem {
    const { timeS, initialEstimate } = this.recording;
    const { clockBiasIndex, clockDriftIndex } = this.biases;
    const design = new Matrix(sightings.length, unknowns.length);
    const residuals = new Matrix(sightings.length, 1);
    const row = new Float64Array(this.size);
    const sigmas = sightings.map((sighting, i) => {
      const offsetS = timeS[sighting.epoch] - timeS[epoch];
      this.advance(this.atSighting.copy(point), offsetS);
      const observation = this.model.observe(sighting.epoch, sighting.index);

      // H Φ.
      row.set(observation.partials.values);
      for (const axis of AXES) {
        const byPosition = row[POSITION + axis];
        row[ACCELERATION + axis] = offsetS * (row[VELOCITY + axis] + (offsetS * byPosition) / 2);
        row[VELOCITY + axis] += offsetS * byPosition;
      }
      row[clockDriftIndex] += offsetS * row[clockBiasIndex];

      // The altimeter's bias has no state here, so it counts as noise.
      const isAltitude = observation.kind === MeasurementKind.altitude;
      const biasVariance = isAltitude ? initialEstimate.altimeterBiasSigmaM ** 2 : 0;
      const sigma = Math.sqrt(observation.noiseVariance + biasVariance);
      unknowns.forEach((state, column) => design.set(i, column, row[state] / sigma));
      residuals.set(i, 0, observation.residual / sigma);
      return sigma;
    });
    return { design, residuals, sigmas };
  }

  private advance(point: PathPoint, stepS: number): void {
    const { state } = point;
    for (const axis of AXES) {
      const velocityChangeMps = stepS * state[ACCELERATION + axis];
      state[POSITION + axis] = stepS * (state[VELOCITY + axis] + velocityChangeMps / 2);
      state[VELOCITY + axis] += velocityChangeMps;
    }
    state[this.biases.clockBiasIndex] += stepS * state[this.biases.clockDriftIndex];
    point.settle();
  }
}

function fixOf(
  point: PathPoint,
  unknowns: readonly number[],
  { design, residuals, sigmas }: LinearSystem,
  covariance: Matrix,
  step: Matrix,
): BatchFix {
  return {
    point,
    covarianceOf(row, column) {
      const [i, j] = [unknowns.indexOf(row), unknowns.indexOf(column)];
      return i < 0 || j < 0 ? NaN : covariance.get(i, j);
    },
    residualOf(sighting) {
      const row = design.getRowVector(sighting);
      const sigma = sigmas[sighting];
      // The fit takes up the share h P hᵀ of a measurement's variance.
      const redundancy = 1 - row.mmul(covariance).dot(row);
      return {
        value: sigma * (residuals.get(sighting, 0) - row.dot(step)),
        variance: sigma * sigma * Math.max(redundancy, Number.EPSILON),
      };
    },
  };
}

import { MEAN_RADIUS_M } from '@shared/geodesy/sphere';
import { setVector, vector } from '@shared/geodesy/vector';
import { emptyColumn, emptyColumns } from '@shared/columns';
import type { Recording } from '@shared/run/receiver';
import { COVARIANCE_COLUMNS, type CovarianceColumns, type Solution } from '@shared/run/solution';
import { BIAS_COLUMNS, TRACK_COLUMNS, writeTrack } from '@shared/geodesy/track';
import { POSITION, VELOCITY, type Covariance, type ErrorModel } from './parts';
import type { NominalState } from './nominalState';

/** A solution, before it is named. */
export type Estimates = Omit<Solution, 'filter'>;

/** Copies a filter's state into a solution's columns, turned to north, east and down. */
export class SolutionWriter {
  readonly estimates: Estimates;
  private readonly velocityMps = vector();
  private cosWander = 1;
  private sinWander = 0;

  constructor(
    recording: Recording,
    private readonly biases: ErrorModel,
  ) {
    const epochs = recording.timeS.length;
    const measurements = recording.measurements.value.length;
    this.estimates = {
      states: emptyColumns([...TRACK_COLUMNS, ...BIAS_COLUMNS], epochs),
      positionCovarianceM2: emptyColumns(COVARIANCE_COLUMNS, epochs),
      velocityCovarianceM2ps2: emptyColumns(COVARIANCE_COLUMNS, epochs),
      biasSigmas: emptyColumns(BIAS_COLUMNS, epochs),
      residuals: {
        value: emptyColumn(measurements),
        variance: emptyColumn(measurements),
        fate: new Uint8Array(measurements),
      },
      adaptation: {},
      divergence: null,
    };
  }

  write(epoch: number, { frame, state }: NominalState, covariance: Covariance): void {
    const { estimates } = this;
    const { states, biasSigmas } = estimates;
    setVector(this.velocityMps, state[VELOCITY], state[VELOCITY + 1], state[VELOCITY + 2]);
    writeTrack(states, epoch, frame, this.velocityMps);

    const { wanderRad } = frame;
    this.cosWander = Math.cos(wanderRad);
    this.sinWander = Math.sin(wanderRad);
    this.writeCovariance(estimates.positionCovarianceM2, epoch, covariance, POSITION);
    this.writeCovariance(estimates.velocityCovarianceM2ps2, epoch, covariance, VELOCITY);

    const { altimeterIndex: altimeter, clockBiasIndex: bias, clockDriftIndex: drift } = this.biases;
    states.altimeterBiasM[epoch] = state[altimeter];
    states.clockBiasM[epoch] = state[bias];
    states.clockDriftMps[epoch] = state[drift];
    biasSigmas.altimeterBiasM[epoch] = Math.sqrt(covariance.covarianceOf(altimeter, altimeter));
    biasSigmas.clockBiasM[epoch] = Math.sqrt(covariance.covarianceOf(bias, bias));
    biasSigmas.clockDriftMps[epoch] = Math.sqrt(covariance.covarianceOf(drift, drift));
  }

  /** C P Cᵀ, where C turns about the vertical by the wander angle. */
  private writeCovariance(
    columns: CovarianceColumns,
    epoch: number,
    covariance: Covariance,
    first: number,
  ): void {
    const { cosWander: cos, sinWander: sin } = this;
    const xx = covariance.covarianceOf(first, first);
    const xy = covariance.covarianceOf(first, first + 1);
    const xz = covariance.covarianceOf(first, first + 2);
    const yy = covariance.covarianceOf(first + 1, first + 1);
    const yz = covariance.covarianceOf(first + 1, first + 2);
    columns.northNorth[epoch] = cos * cos * xx - 2 * cos * sin * xy + sin * sin * yy;
    columns.northEast[epoch] = cos * sin * (xx - yy) + (cos * cos - sin * sin) * xy;
    columns.eastEast[epoch] = sin * sin * xx + 2 * cos * sin * xy + cos * cos * yy;
    columns.northDown[epoch] = cos * xz - sin * yz;
    columns.eastDown[epoch] = sin * xz + cos * yz;
    columns.downDown[epoch] = covariance.covarianceOf(first + 2, first + 2);
  }
}

/**
 * A filter moves along the curve of the Earth, but an error is measured on straight axes, where a
 * place that is d away is also d²/2R down. This adds the mean square of that to the variance down,
 * for a normal d: E[d⁴] = (tr P)² + 2 tr P². It is a centimetre at a σ of 300 m.
 */
export function allowForCurvature(covarianceM2: CovarianceColumns): void {
  const { northNorth, northEast, eastEast, downDown } = covarianceM2;
  for (let epoch = 0; epoch < downDown.length; epoch++) {
    const traceM2 = northNorth[epoch] + eastEast[epoch];
    const traceOfSquareM4 =
      northNorth[epoch] ** 2 + 2 * northEast[epoch] ** 2 + eastEast[epoch] ** 2;
    downDown[epoch] += (traceM2 ** 2 + 2 * traceOfSquareM4) / (2 * MEAN_RADIUS_M) ** 2;
  }
}

import { MEAN_RADIUS_M } from '@shared/geodesy/sphere';
import { setVector, vector } from '@shared/geodesy/vector';
import { emptyColumns, type Columns } from '@shared/columns';
import { BIAS_CHANNELS } from '@shared/run/channels';
import { emptyInnovations, type FilterInput } from './filterInput';
import {
  COVARIANCE_COLUMNS,
  type CovarianceColumns,
  type InnovationColumns,
  type Solution,
} from '@shared/run/solution';
import { TRACK_COLUMNS, writeTrack } from '@shared/geodesy/track';
import { POSITION, VELOCITY, type Covariance, type ErrorModel } from './parts';
import type { NominalState } from './nominalState';

type Biases = Columns<(typeof BIAS_CHANNELS)[number]>;

export interface FilterOutput extends Pick<
  Solution,
  'track' | 'positionCovarianceM2' | 'velocityCovarianceM2ps2' | 'divergence' | 'noFix'
> {
  biases: Biases;
  biasSigmas: Biases;
  innovations: InnovationColumns;
  diagnostics: Columns<string>;
}

/** Copies a filter's state into a solution's columns, turned to north, east and down. */
export class SolutionWriter {
  readonly estimates: FilterOutput;
  private readonly velocityMps = vector();
  private cosWander = 1;
  private sinWander = 0;

  constructor(
    input: FilterInput,
    private readonly biases: ErrorModel,
  ) {
    const epochs = input.timeS.length;
    const measurements = input.measurements.value.length;
    this.estimates = {
      track: emptyColumns(TRACK_COLUMNS, epochs),
      biases: emptyColumns(BIAS_CHANNELS, epochs),
      positionCovarianceM2: emptyColumns(COVARIANCE_COLUMNS, epochs),
      velocityCovarianceM2ps2: emptyColumns(COVARIANCE_COLUMNS, epochs),
      biasSigmas: emptyColumns(BIAS_CHANNELS, epochs),
      innovations: emptyInnovations(measurements),
      diagnostics: {},
      divergence: null,
    };
  }

  write(epoch: number, { frame, state }: NominalState, covariance: Covariance): void {
    const { estimates } = this;
    const { track, biases, biasSigmas } = estimates;
    setVector(this.velocityMps, state[VELOCITY], state[VELOCITY + 1], state[VELOCITY + 2]);
    writeTrack(track, epoch, frame, this.velocityMps);

    const { wanderRad } = frame;
    this.cosWander = Math.cos(wanderRad);
    this.sinWander = Math.sin(wanderRad);
    this.writeCovariance(estimates.positionCovarianceM2, epoch, covariance, POSITION);
    this.writeCovariance(estimates.velocityCovarianceM2ps2, epoch, covariance, VELOCITY);

    const { altimeterIndex: altimeter, clockBiasIndex: bias, clockDriftIndex: drift } = this.biases;
    biases.altimeterBiasM[epoch] = state[altimeter];
    biases.clockBiasM[epoch] = state[bias];
    biases.clockDriftMps[epoch] = state[drift];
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

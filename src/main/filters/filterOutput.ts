import { emptyColumns, type Columns } from '@shared/columns';
import { MEAN_RADIUS_M } from '@shared/geodesy/sphere';
import { TRACK_COLUMNS, writeTrack } from '@shared/geodesy/track';
import { setVector, vector } from '@shared/geodesy/vector';
import { BIAS_CHANNELS } from '@shared/run/channels';
import {
  COVARIANCE_COLUMNS,
  type CovarianceColumns,
  type InnovationColumns,
  type Solution,
} from '@shared/run/solution';
import { emptyInnovations, type FilterInput } from './filterInput';
import type { Covariance } from './kalman/core';
import { POSITION, VELOCITY, type BiasIndices, type Estimate } from './models/state';

type Biases = Columns<(typeof BIAS_CHANNELS)[number]>;

/** What a filter gives for one input. `solverFor` turns it into the tables of a solution. */
export interface FilterOutput extends Pick<
  Solution,
  'track' | 'positionCovarianceM2' | 'velocityCovarianceM2ps2' | 'divergence' | 'noFix'
> {
  biases: Biases;
  biasSigmas: Biases;
  /** They are in the order of the input's measurements. */
  innovations: InnovationColumns;
  /** These are further channels by their ids, such as the weights of an adaptation rule. */
  diagnostics: Columns<string>;
}

/** Copies each epoch's estimate into the output's columns, rotated to north, east and down. */
export class OutputWriter {
  readonly output: FilterOutput;
  private readonly velocityMps = vector();
  private cosWander = 1;
  private sinWander = 0;

  constructor(
    { timeS, measurements }: FilterInput,
    private readonly biasIndices: BiasIndices,
  ) {
    const epochs = timeS.length;
    this.output = {
      track: emptyColumns(TRACK_COLUMNS, epochs),
      positionCovarianceM2: emptyColumns(COVARIANCE_COLUMNS, epochs),
      velocityCovarianceM2ps2: emptyColumns(COVARIANCE_COLUMNS, epochs),
      biases: emptyColumns(BIAS_CHANNELS, epochs),
      biasSigmas: emptyColumns(BIAS_CHANNELS, epochs),
      innovations: emptyInnovations(measurements.value.length),
      diagnostics: {},
      divergence: null,
    };
  }

  write(epoch: number, { mean: { frame, state }, covariance }: Estimate): void {
    const { output } = this;
    const { track, biases, biasSigmas } = output;
    setVector(this.velocityMps, state[VELOCITY], state[VELOCITY + 1], state[VELOCITY + 2]);
    writeTrack(track, epoch, frame, this.velocityMps);

    const { wanderRad } = frame;
    this.cosWander = Math.cos(wanderRad);
    this.sinWander = Math.sin(wanderRad);
    this.writeCovariance(output.positionCovarianceM2, epoch, covariance, POSITION);
    this.writeCovariance(output.velocityCovarianceM2ps2, epoch, covariance, VELOCITY);

    const {
      altimeterIndex: altimeter,
      clockBiasIndex: bias,
      clockDriftIndex: drift,
    } = this.biasIndices;
    biases.altimeterBiasM[epoch] = state[altimeter];
    biases.clockBiasM[epoch] = state[bias];
    biases.clockDriftMps[epoch] = state[drift];
    biasSigmas.altimeterBiasM[epoch] = Math.sqrt(covariance.covarianceOf(altimeter, altimeter));
    biasSigmas.clockBiasM[epoch] = Math.sqrt(covariance.covarianceOf(bias, bias));
    biasSigmas.clockDriftMps[epoch] = Math.sqrt(covariance.covarianceOf(drift, drift));
  }

  /** Writes C P Cᵀ, where C rotates about the vertical by the wander angle. */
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
 * A filter's position moves along the curve of the Earth, but its error is measured on straight
 * axes, where a point at a level distance d is also d²/2R lower. This adds the mean square of that
 * drop to the variance down. For a normal d, E[d⁴] = (tr P)² + 2 tr P². The drop is a centimetre at
 * a σ of 300 m.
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

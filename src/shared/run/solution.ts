import { errorEllipse, type Ellipse } from '../geodesy/errorEllipse';
import type { Columns } from './columns';
import type { Biases, States } from './track';

/** What became of a measurement. The numbers are stored in archives. */
export const Fate = { notReached: 0, used: 1, lost: 2 } as const;

export const COVARIANCE_COLUMNS = [
  'northNorth',
  'northEast',
  'northDown',
  'eastEast',
  'eastDown',
  'downDown',
] as const;

export type CovarianceColumns = Columns<(typeof COVARIANCE_COLUMNS)[number]>;

/** One element for each measurement of the recording. */
export interface Residuals {
  /** Measured minus predicted, before the update. */
  value: Float64Array;
  /** As predicted before any adaptation to this residual. */
  variance: Float64Array;
  fate: Uint8Array;
}

/** A filter's estimates after each epoch. From a divergence on, they are NaN. */
export interface Solution {
  /** The text that asked for the filter. */
  filter: string;
  states: States;
  positionCovarianceM2: CovarianceColumns;
  velocityCovarianceM2ps2: CovarianceColumns;
  biasSigmas: Biases;
  residuals: Residuals;
  /** What an adaptation rule did, under names of its own. */
  adaptation: Columns<string>;
  divergence: { timeS: number; reason: string } | null;
}

/** The 95 % ellipse of the horizontal position. */
export function ellipseAt(solution: Solution, epoch: number): Ellipse {
  const { northNorth, northEast, eastEast } = solution.positionCovarianceM2;
  return errorEllipse({
    northNorth: northNorth[epoch],
    northEast: northEast[epoch],
    eastEast: eastEast[epoch],
  });
}

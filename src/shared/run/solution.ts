/** An estimate of the trajectory, whether one of our filters made it or it was read from a file. */
import type { Columns } from '../columns';
import { errorEllipse, type Ellipse } from '../geodesy/errorEllipse';
import type { Trajectory } from './trajectory';

export interface Solution extends Trajectory {
  /** No two of a run have one name. A filter's is the text that asked for the filter. */
  name: string;
  source: SolutionSource;
  /** The `FixStatus` of each row. */
  status: Uint8Array;
  /** On north, east and down. A covariance that is not known is NaN. */
  positionCovarianceM2: CovarianceColumns;
  velocityCovarianceM2ps2: CovarianceColumns;
  /**
   * Only a filter that ran on the rover's observations has them. Its rows are then the run's
   * epochs.
   */
  innovations?: Innovations;
  /** From this time on, every column is NaN. */
  divergence: { timeS: number; reason: string } | null;
  /** A `NoFix` for each row. Only a filter that solves each epoch by itself has it. */
  noFix?: Uint8Array;
}

/**
 * This is what a filter gives. The status is added later, as it needs the sky, which is seen from a path that may be chosen
 * among these solutions.
 */
export type SolutionWithoutStatus = Omit<Solution, 'status'>;

export type SolutionSource =
  | { kind: 'filter' }
  | {
      kind: 'import';
      file: string;
      /** Such as "RTKLIB solution" or "GPX". */
      format: string;
      /** What was assumed in reading the file, and what was left out. */
      notes: string[];
    };

/**
 * The kind of fix. A filter is `coasting` when it has too few measurements for a fix, and goes by its
 * motion model. A file that gives a position and not its kind has `unknown`. The numbers are stored.
 */
export const FixStatus = {
  none: 0,
  single: 1,
  dgnss: 2,
  float: 3,
  fixed: 4,
  coasting: 5,
  unknown: 6,
} as const;

export type FixStatusName = keyof typeof FixStatus;

/** The name of each `FixStatus`, by its number. */
export const FIX_STATUS_NAMES = Object.keys(FixStatus) as FixStatusName[];

/** Why an epoch has no position. The numbers are stored. */
export const NoFix = { none: 0, tooFewMeasurements: 1, weakGeometry: 2, noConvergence: 3 } as const;

const NO_FIX_REASONS: Partial<Record<number, string>> = {
  [NoFix.tooFewMeasurements]: 'too few measurements',
  [NoFix.weakGeometry]: 'the geometry does not determine a position',
  [NoFix.noConvergence]: 'the iteration did not settle',
};

export function noFixReasonAt({ noFix }: Solution, epoch: number): string | undefined {
  return noFix && NO_FIX_REASONS[noFix[epoch]];
}

/**
 * What a filter did with a measurement. It is `none` where there was no measurement or the filter had
 * diverged, `unused` where the filter could not take it, and `rejected` where it failed the innovation
 * gate or its source was excluded. The numbers are stored.
 */
export const Usage = { none: 0, used: 1, lost: 2, unused: 3, rejected: 4 } as const;

export interface InnovationColumns {
  /**
   * The measurement minus its prediction, before the update. Least squares has its post-fit
   * residual here.
   */
  value: Float64Array;
  /** S = H P Hᵀ + R, before any adaptation to this innovation. */
  variance: Float64Array;
  /** The `Usage` of each measurement. */
  usage: Uint8Array;
}

export interface Innovations {
  /** These two have a row for each row of the rover's observations. */
  pseudorange: InnovationColumns;
  pseudorangeRate: InnovationColumns;
  /** These two have a row for each epoch, if the rover has the sensor. */
  altitude?: InnovationColumns;
  turnRate?: InnovationColumns;
}

export type MeasurementName = keyof Innovations;

/** After this many rejections in a row, a filter either excludes the source or admits it again. */
export const MAX_CONSECUTIVE_REJECTIONS = 6;

export const COVARIANCE_COLUMNS = [
  'northNorth',
  'northEast',
  'northDown',
  'eastEast',
  'eastDown',
  'downDown',
] as const;

export type CovarianceColumns = Columns<(typeof COVARIANCE_COLUMNS)[number]>;

/** Whether the solution states its horizontal accuracy at any epoch. */
export function hasCovariance({ positionCovarianceM2 }: Solution): boolean {
  return positionCovarianceM2.northNorth.some(Number.isFinite);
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

/** The variance in three dimensions, which is the trace of the covariance. */
export function varianceAt(covariance: CovarianceColumns, epoch: number): number {
  return covariance.northNorth[epoch] + covariance.eastEast[epoch] + covariance.downDown[epoch];
}

/** The standard deviation in three dimensions. */
export function sigmaAt(covariance: CovarianceColumns, epoch: number): number {
  return Math.sqrt(varianceAt(covariance, epoch));
}

import { errorEllipse, type Ellipse } from '../geodesy/errorEllipse';
import type { Columns } from '../columns';
import type { Biases, States } from '../geodesy/track';

/** What became of a measurement. The numbers are stored in archives. */
export const Fate = { notReached: 0, used: 1, lost: 2, unused: 3, rejected: 4 } as const;

/** Why an epoch has no position. The numbers are stored in archives. */
export const NoFix = { none: 0, tooFewMeasurements: 1, weakGeometry: 2, noConvergence: 3 } as const;

const NO_FIX_REASONS: Partial<Record<number, string>> = {
  [NoFix.tooFewMeasurements]: 'too few measurements',
  [NoFix.weakGeometry]: 'the geometry does not determine a position',
  [NoFix.noConvergence]: 'the iteration did not settle',
};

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
interface Residuals {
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
  /** A NoFix for each epoch. Only a filter with no memory has it; its estimates are NaN there. */
  noFix?: Uint8Array;
}

/** A column of `adaptation`: 1 where the smoother's second pass diverged, and `imm`'s estimate stands in. */
export const UNSMOOTHED = 'unsmoothed';

export function unsmoothedOf({ adaptation }: Solution): Float64Array | undefined {
  return Object.hasOwn(adaptation, UNSMOOTHED) ? adaptation[UNSMOOTHED] : undefined;
}

export function noFixReasonAt({ noFix }: Solution, epoch: number): string | undefined {
  return noFix && NO_FIX_REASONS[noFix[epoch]];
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

/** In three dimensions: the trace. */
export function varianceAt(covariance: CovarianceColumns, epoch: number): number {
  return covariance.northNorth[epoch] + covariance.eastEast[epoch] + covariance.downDown[epoch];
}

/** In three dimensions. */
export function sigmaAt(covariance: CovarianceColumns, epoch: number): number {
  return Math.sqrt(varianceAt(covariance, epoch));
}

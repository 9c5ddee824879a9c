import { orNull } from '@shared/numbers';
import type { EstimationErrors, NedColumns } from '@shared/run/estimationErrors';
import { MeasurementKind, type Measurements } from '@shared/run/receiver';
import { varianceAt, type CovarianceColumns, type Solution } from '@shared/run/solution';
import type { Measures } from '@shared/run/summary';

/** The epochs from `first` up to, but not including, `end`. */
export interface EpochSpan {
  first: number;
  end: number;
}

/** The ten measures of Kruczynski 5.5.2, over every slot with an estimate, lost ones included. */
export function measuresOver(
  span: EpochSpan,
  { positionM, velocityMps }: EstimationErrors,
  solution: Solution,
  measurements: Measurements,
): Measures {
  const lastCycle = measurements.standing
    ? lastKnownOf(span, positionM)
    : lastCycleOf(span, measurements);
  // A truth may cover only some epochs, and a ratio must be of the same ones.
  const sigmaWhereKnown = (covariance: CovarianceColumns, { north }: NedColumns): number =>
    rootMean(span, (k) => (Number.isNaN(north[k]) ? NaN : varianceAt(covariance, k)));
  const positionErrorM = rssError(positionM, span);
  const velocityErrorMps = rssError(velocityMps, span);
  const positionSigmaM = rssSigma(solution.positionCovarianceM2, span);
  const velocitySigmaMps = rssSigma(solution.velocityCovarianceM2ps2, span);
  return {
    rssPositionErrorM: orNull(positionErrorM),
    rssVelocityErrorMps: orNull(velocityErrorMps),
    maxPositionErrorM: orNull(largestComponent(positionM, span)),
    maxVelocityErrorMps: orNull(largestComponent(velocityMps, span)),
    positionErrorOverSigma: orNull(
      positionErrorM / sigmaWhereKnown(solution.positionCovarianceM2, positionM),
    ),
    velocityErrorOverSigma: orNull(
      velocityErrorMps / sigmaWhereKnown(solution.velocityCovarianceM2ps2, velocityMps),
    ),
    finalPositionErrorM: orNull(rssError(positionM, lastCycle)),
    finalVelocityErrorMps: orNull(rssError(velocityMps, lastCycle)),
    rssPositionSigmaM: orNull(positionSigmaM),
    rssVelocitySigmaMps: orNull(velocitySigmaMps),
  };
}

/** Of the length of a vector, over the epochs that have one. */
export function rmsOf(axes: Float64Array[]): number | null {
  const span = { first: 0, end: axes[0].length };
  return orNull(rootMean(span, (k) => axes.reduce((sum, axis) => sum + axis[k] ** 2, 0)));
}

/** Eq. 5.55. */
function rssError({ north, east, down }: NedColumns, span: EpochSpan): number {
  return rootMean(span, (k) => north[k] * north[k] + east[k] * east[k] + down[k] * down[k]);
}

/** Eq. 5.56. */
function rssSigma(covariance: CovarianceColumns, span: EpochSpan): number {
  return rootMean(span, (k) => varianceAt(covariance, k));
}

function rootMean(span: EpochSpan, squareAt: (epoch: number) => number): number {
  let sum = 0;
  let count = 0;
  for (let epoch = span.first; epoch < span.end; epoch++) {
    const square = squareAt(epoch);
    if (Number.isNaN(square)) continue;
    sum += square;
    count++;
  }
  return Math.sqrt(sum / count);
}

function largestComponent({ north, east, down }: NedColumns, span: EpochSpan): number {
  let largest = -Infinity;
  for (let epoch = span.first; epoch < span.end; epoch++) {
    const size = Math.max(Math.abs(north[epoch]), Math.abs(east[epoch]), Math.abs(down[epoch]));
    if (size > largest) largest = size;
  }
  return largest;
}

/** The last cycle that ends, with its altimeter slot, in the span; or the span, if none does. */
function lastCycleOf(span: EpochSpan, { firstOfEpoch, kind }: Measurements): EpochSpan {
  const endsCycle = (epoch: number): boolean =>
    kind.subarray(firstOfEpoch[epoch], firstOfEpoch[epoch + 1]).includes(MeasurementKind.altitude);

  let end = span.end;
  while (end > span.first && !endsCycle(end - 1)) end--;
  if (end === span.first) return span;
  let first = end - 1;
  while (first > span.first && !endsCycle(first - 1)) first--;
  return { first, end };
}

function lastKnownOf({ first, end }: EpochSpan, { north }: NedColumns): EpochSpan {
  const last = first + Math.max(0, north.subarray(first, end).findLastIndex(Number.isFinite));
  return { first: last, end: Math.min(end, last + 1) };
}

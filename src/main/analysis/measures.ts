/**
 * Statistics of a solution's errors over a span of its epochs. An epoch with no error is left out.
 */
import { ELLIPSE_CHI_SQUARED } from '@shared/geodesy/errorEllipse';
import { interpolatedQuantile, orNull } from '@shared/numbers';
import {
  horizontalNeesAt,
  squaredLengthAt,
  type EstimationErrors,
  type NedColumns,
} from '@shared/run/estimationErrors';
import { readsAltimeterAt, type Receiver } from '@shared/run/receiver';
import { varianceAt, type CovarianceColumns, type Solution } from '@shared/run/solution';
import type { AccuracyMeasures, StudyMeasures } from '@shared/run/summary';

/** The epochs from `first` up to, but not including, `end`. */
export interface EpochSpan {
  first: number;
  end: number;
}

type Covariances = Pick<Solution, 'positionCovarianceM2' | 'velocityCovarianceM2ps2'>;

/**
 * The ten measures of Kruczynski 5.5.2, over every epoch with an estimate, whether or not its
 * measurement was lost. `receiver` is the one whose epochs the solution has, if there is one.
 */
export function studyMeasures(
  span: EpochSpan,
  { positionM, velocityMps }: EstimationErrors,
  { positionCovarianceM2, velocityCovarianceM2ps2 }: Covariances,
  receiver?: Receiver,
): StudyMeasures {
  const finalSpan = receiver?.altitudeM
    ? lastCycleOf(span, receiver)
    : lastKnownOf(span, positionM);
  return {
    rssPositionErrorM: orNull(rmsError(positionM, span)),
    rssVelocityErrorMps: orNull(rmsError(velocityMps, span)),
    maxPositionErrorM: orNull(largestComponent(positionM, span)),
    maxVelocityErrorMps: orNull(largestComponent(velocityMps, span)),
    positionErrorOverSigma: orNull(errorOverSigma(positionM, positionCovarianceM2, span)),
    velocityErrorOverSigma: orNull(errorOverSigma(velocityMps, velocityCovarianceM2ps2, span)),
    finalPositionErrorM: orNull(rmsError(positionM, finalSpan)),
    finalVelocityErrorMps: orNull(rmsError(velocityMps, finalSpan)),
    rssPositionSigmaM: orNull(rmsSigma(positionCovarianceM2, span)),
    rssVelocitySigmaMps: orNull(rmsSigma(velocityCovarianceM2ps2, span)),
  };
}

/** CEP50 and CEP95 are percentiles of the errors themselves, and assume no distribution. */
export function accuracyMeasures(
  span: EpochSpan,
  errorsM: NedColumns,
  covarianceM2: CovarianceColumns,
): AccuracyMeasures {
  const { north, east, down } = errorsM;
  const horizontalM = sortedHorizontalErrorsM(errorsM, span);
  const insideAt = (epoch: number): number => {
    const nees = horizontalNeesAt(errorsM, covarianceM2, epoch);
    return Number.isNaN(nees) ? NaN : Number(nees <= ELLIPSE_CHI_SQUARED);
  };
  return {
    horizontalRmsM: orNull(rootMean(span, (k) => north[k] ** 2 + east[k] ** 2)),
    verticalRmsM: orNull(rootMean(span, (k) => down[k] ** 2)),
    cep50M: orNull(interpolatedQuantile(horizontalM, 0.5)),
    cep95M: orNull(interpolatedQuantile(horizontalM, 0.95)),
    insideEllipse: orNull(mean(span, insideAt)),
  };
}

function sortedHorizontalErrorsM({ north, east }: NedColumns, span: EpochSpan): Float64Array {
  const lengthsM = new Float64Array(span.end - span.first);
  let count = 0;
  for (let epoch = span.first; epoch < span.end; epoch++) {
    const lengthM = Math.sqrt(north[epoch] ** 2 + east[epoch] ** 2);
    if (Number.isFinite(lengthM)) lengthsM[count++] = lengthM;
  }
  return lengthsM.subarray(0, count).sort();
}

/** The 3-D RMS, which the study calls RSS (Eq. 5.55). */
export function rmsError(errors: NedColumns, span: EpochSpan): number {
  return rootMean(span, (k) => squaredLengthAt(errors, k));
}

/** The root of the mean trace of the covariance (Eq. 5.56). */
function rmsSigma(covariance: CovarianceColumns, span: EpochSpan): number {
  return rootMean(span, (k) => varianceAt(covariance, k));
}

/** The numerator and the denominator use only the epochs that have both an error and a σ. */
function errorOverSigma(
  errors: NedColumns,
  covariance: CovarianceColumns,
  span: EpochSpan,
): number {
  let squares = 0;
  let variances = 0;
  let count = 0;
  for (let epoch = span.first; epoch < span.end; epoch++) {
    const square = squaredLengthAt(errors, epoch);
    const variance = varianceAt(covariance, epoch);
    if (Number.isNaN(square + variance)) continue;
    squares += square;
    variances += variance;
    count++;
  }
  return Math.sqrt(squares / count) / Math.sqrt(variances / count);
}

function rootMean(span: EpochSpan, squareAt: (epoch: number) => number): number {
  return Math.sqrt(mean(span, squareAt));
}

function mean(span: EpochSpan, valueAt: (epoch: number) => number): number {
  let sum = 0;
  let count = 0;
  for (let epoch = span.first; epoch < span.end; epoch++) {
    const value = valueAt(epoch);
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** The study's maximum is that of any one axis, and not of the length of the error. */
function largestComponent({ north, east, down }: NedColumns, span: EpochSpan): number {
  let largest = -Infinity;
  for (let epoch = span.first; epoch < span.end; epoch++) {
    const size = Math.max(Math.abs(north[epoch]), Math.abs(east[epoch]), Math.abs(down[epoch]));
    if (size > largest) largest = size;
  }
  return largest;
}

/**
 * The study's final error is over the last whole cycle of measurements, and a cycle ends with the
 * altimeter's slot. A span in which no cycle ends is taken whole.
 */
function lastCycleOf(span: EpochSpan, receiver: Receiver): EpochSpan {
  let end = span.end;
  while (end > span.first && !readsAltimeterAt(receiver, end - 1)) end--;
  if (end === span.first) return span;
  let first = end - 1;
  while (first > span.first && !readsAltimeterAt(receiver, first - 1)) first--;
  return { first, end };
}

/** Where there are no cycles, the final error is that of the last epoch that has one. */
function lastKnownOf({ first, end }: EpochSpan, { north }: NedColumns): EpochSpan {
  const last = first + Math.max(0, north.subarray(first, end).findLastIndex(Number.isFinite));
  return { first: last, end: Math.min(end, last + 1) };
}

import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack, readVelocityNed, type Track } from '@shared/geodesy/track';
import { addScaled, dot, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { medianStep } from '@shared/numbers';
import { Usage, varianceAt, type CovarianceColumns } from '@shared/run/solution';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { MeasurementKind, type FilterInput } from '../filterInput';
import type { FilterOutput } from '../filterOutput';
import type { Resets } from '../models/covarianceReset';
import { manoeuvreNoise, type Dynamics } from '../models/modeMotion';

/**
 * A gap of more steps than this between pseudoranges is an outage. One channel often loses a few
 * slots in a row.
 */
const MAX_GAP_STEPS = { allInView: 1.5, oneChannel: 12 };
/** A filter that gets its satellites one at a time has a fix again after so many pseudoranges. */
const PSEUDORANGES_TO_RECOVER = 12;
/**
 * A prediction error of less than twice the 3-D σ of the two fixes is no sign that the aircraft
 * manoeuvred.
 */
const SIGNIFICANT_VARIANCES = 4;
/**
 * The noise is all jerk, so that a turn which is under way at either end carries on into the
 * outage.
 */
const JERK_SHARE = 1;

/** An interval with no pseudorange, between the epochs `first` and `last`. */
export interface Outage {
  first: number;
  last: number;
  /** The epoch at which the filter had a fix again. */
  recovered: number;
  /** The process noise that accounts for what the aircraft did in the outage. */
  noise: Dynamics;
}

/**
 * The modes' probabilities say nothing of a turn during an outage. So an outage's process noise is
 * estimated from the prediction error: how far the first fix after it is from where the filter had
 * coasted to. A covariance reset shows that the filter did not yet have a fix.
 */
export function findManoeuvresInOutages(
  input: FilterInput,
  filtered: FilterOutput,
  resets: Resets,
): Outage[] {
  const { timeS } = input;
  const gapSteps = MAX_GAP_STEPS[input.isSequential ? 'oneChannel' : 'allInView'];
  const maxGapS = gapSteps * medianStep(timeS);
  const outages: Outage[] = [];
  // These are the outages since the filter last had a fix.
  let unresolved: Pick<Outage, 'first' | 'last'>[] = [];
  let trackedAt = 0;
  let usedSince = 0;

  for (let epoch = 1; epoch < timeS.length; epoch++) {
    const { used, rejected } = countPseudoranges(input, filtered.innovations.usage, epoch);
    const isFinal = epoch === timeS.length - 1;
    if (used + rejected === 0 && !isFinal) continue;
    if (timeS[epoch] - timeS[trackedAt] > maxGapS) {
      unresolved.push({ first: trackedAt, last: epoch });
      usedSince = 0;
    }
    trackedAt = epoch;
    usedSince = resets.has(epoch + 1) ? 0 : usedSince + used;
    const hasFix = usedSince >= PSEUDORANGES_TO_RECOVER || (used >= FIX_UNKNOWNS && usedSince > 0);
    if (unresolved.length === 0 || !(hasFix || isFinal)) continue;

    const outageS = unresolved.reduce(
      (sum, { first, last }) => sum + timeS[last] - timeS[first],
      0,
    );
    const [{ first: before, last }] = unresolved;
    const ends = { input, filtered, before, coasted: last - 1, after: epoch };
    const varianceM2ps2 = Math.max(
      varianceFromPredictionError(ends),
      hasFix ? 0 : varianceGrowth(ends),
    );
    if (varianceM2ps2 > 0) {
      const noise = manoeuvreNoise(Math.sqrt(varianceM2ps2), outageS, JERK_SHARE);
      outages.push(...unresolved.map((outage) => ({ ...outage, recovered: epoch, noise })));
    }
    unresolved = [];
  }
  return outages;
}

function countPseudoranges(
  { measurements }: FilterInput,
  usage: Uint8Array,
  epoch: number,
): { used: number; rejected: number } {
  const { firstOfEpoch, kind } = measurements;
  const counts = { used: 0, rejected: 0 };
  for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
    if (kind[index] !== MeasurementKind.pseudorange) continue;
    if (usage[index] === Usage.used) counts.used++;
    if (usage[index] === Usage.rejected) counts.rejected++;
  }
  return counts;
}

interface OutageEnds {
  input: FilterInput;
  filtered: FilterOutput;
  /**
   * These are the epochs of the last pseudorange before the outage, of its last prediction, and of
   * the next fix.
   */
  before: number;
  coasted: number;
  after: number;
}

/**
 * Estimates q T. Over a time T, white acceleration of density q changes each axis's velocity by Δv,
 * of variance q T. It changes the position by Δr, where Δr − T Δv/2 is independent of Δv and has
 * the variance q T³/12. The estimate is |Δv|² + 12 |Δr − T Δv/2|²/T². The terms are summed and not
 * averaged, because a turn can lie along one axis, and turns that undo each other show less than
 * they moved.
 */
function varianceFromPredictionError({
  input,
  filtered,
  before,
  coasted,
  after,
}: OutageEnds): number {
  const { track, positionCovarianceM2, velocityCovarianceM2ps2 } = filtered;
  const spanS = input.timeS[after] - input.timeS[before];
  const { positionErrorM, velocityErrorMps } = predictionErrorOf(input, track, coasted, after);
  const offMeanM = addScaled(vector(), positionErrorM, velocityErrorMps, -spanS / 2);
  const velocityM2ps2 = dot(velocityErrorMps, velocityErrorMps);
  const positionM2 = dot(offMeanM, offMeanM);

  const ofBothFixes = (covariance: CovarianceColumns): number =>
    varianceAt(covariance, before) + varianceAt(covariance, after);
  const expectedM2ps2 = ofBothFixes(velocityCovarianceM2ps2);
  const expectedM2 = ofBothFixes(positionCovarianceM2) + (spanS / 2) ** 2 * expectedM2ps2;
  const isSignificant =
    velocityM2ps2 > SIGNIFICANT_VARIANCES * expectedM2ps2 ||
    positionM2 > SIGNIFICANT_VARIANCES * expectedM2;
  return isSignificant ? velocityM2ps2 + (12 * positionM2) / spanS ** 2 : 0;
}

/**
 * Where no fix follows an outage, the smoother knows no more than the filter. This is the q T that
 * makes its velocity and its position, of variance q T³/3, as uncertain on each level axis.
 */
function varianceGrowth({ input, filtered, before, after }: OutageEnds): number {
  const spanS = input.timeS[after] - input.timeS[before];
  const growthOf = (covariance: CovarianceColumns): number =>
    (varianceAt(covariance, after) - varianceAt(covariance, before)) / 2;
  return Math.max(
    growthOf(filtered.velocityCovarianceM2ps2),
    (3 * growthOf(filtered.positionCovarianceM2)) / spanS ** 2,
  );
}

/** The later estimate minus the earlier one propagated along a great circle, on ECEF axes. */
function predictionErrorOf(
  { earth, timeS }: FilterInput,
  track: Track,
  before: number,
  after: number,
): { positionErrorM: Vector3; velocityErrorMps: Vector3 } {
  const spanS = timeS[after] - timeS[before];
  const coasted = placeOnTrack(new LevelFrame(earth), track, before);
  const coastingMps = readVelocityNed(vector(), track, before);
  coasted.move(spanS * coastingMps.x, spanS * coastingMps.y, spanS * coastingMps.z);
  coasted.toEcef(coastingMps, coastingMps);

  const found = placeOnTrack(new LevelFrame(earth), track, after);
  const foundMps = found.toEcef(vector(), readVelocityNed(vector(), track, after));
  return {
    positionErrorM: subtract(vector(), found.positionEcefM, coasted.positionEcefM),
    velocityErrorMps: subtract(foundMps, foundMps, coastingMps),
  };
}

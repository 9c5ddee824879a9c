import { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, dot, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { medianStep } from '@shared/numbers';
import { MeasurementKind, type FilterInput } from '../filterInput';
import { Usage, varianceAt, type CovarianceColumns } from '@shared/run/solution';
import { placeOnTrack, readVelocityNed, type Track } from '@shared/geodesy/track';
import { FIX_SOURCES } from '../imm/inquiry';
import { unseenManoeuvre, type Dynamics } from '../models/modeMotion';
import type { FilterOutput } from '../solutionWriter';

/** A longer wait for a range, in steps, is an outage. One channel often loses a few slots in a row. */
const MAX_WAIT_STEPS = { allInView: 1.5, oneChannel: 12 };
/** A filter that hears its satellites one at a time has a fix again after so many ranges. */
const RANGES_TO_RECOVER = 12;
/** A miss of less than twice the 3-D σ of the two fixes is no sign that the aircraft manoeuvred. */
const SIGNIFICANT_VARIANCES = 4;
/** Correlated acceleration carries a turn that is under way at either end into the outage. */
const JERK_SHARE = 1;

/** A time with no range, between the epochs `first` and `last`. */
export interface Outage {
  first: number;
  last: number;
  /** The epoch at which the filter had a fix again. */
  recovered: number;
  /** The process noise that accounts for what the aircraft did unseen. */
  noise: Dynamics;
}

/**
 * The modes' probabilities say nothing of a turn that no satellite saw. So the process noise of an
 * outage comes from the filter's fixes before and after it: from how far the second is from where
 * the filter had coasted to. `restarts` are the epochs at which the filter had to find itself again.
 */
export function findManoeuvresInOutages(
  input: FilterInput,
  filtered: FilterOutput,
  restarts: ReadonlyMap<number, unknown>,
): Outage[] {
  const { timeS } = input;
  const waitSteps = MAX_WAIT_STEPS[input.isSequential ? 'oneChannel' : 'allInView'];
  const maxWaitS = waitSteps * medianStep(timeS);
  const outages: Outage[] = [];
  // Those since the filter last had a fix.
  let unresolved: Pick<Outage, 'first' | 'last'>[] = [];
  let heardAt = 0;
  let rangesSince = 0;

  for (let epoch = 1; epoch < timeS.length; epoch++) {
    const { used, rejected } = countRanges(input, filtered.innovations.usage, epoch);
    const isFinal = epoch === timeS.length - 1;
    if (used + rejected === 0 && !isFinal) continue;
    if (timeS[epoch] - timeS[heardAt] > maxWaitS) {
      unresolved.push({ first: heardAt, last: epoch });
      rangesSince = 0;
    }
    heardAt = epoch;
    rangesSince = restarts.has(epoch + 1) ? 0 : rangesSince + used;
    const hasFix = rangesSince >= RANGES_TO_RECOVER || (used >= FIX_SOURCES && rangesSince > 0);
    if (unresolved.length === 0 || !(hasFix || isFinal)) continue;

    const unseenS = unresolved.reduce(
      (sum, { first, last }) => sum + timeS[last] - timeS[first],
      0,
    );
    const [{ first: before, last }] = unresolved;
    const ends = { input, filtered, before, coasted: last - 1, after: epoch };
    const varianceM2ps2 = Math.max(velocityVarianceOfMiss(ends), hasFix ? 0 : varianceGrowth(ends));
    if (varianceM2ps2 > 0) {
      const noise = unseenManoeuvre(Math.sqrt(varianceM2ps2), unseenS, JERK_SHARE);
      outages.push(...unresolved.map((outage) => ({ ...outage, recovered: epoch, noise })));
    }
    unresolved = [];
  }
  return outages;
}

function countRanges(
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

interface Ends {
  input: FilterInput;
  filtered: FilterOutput;
  /** The epochs of the last range, of the last estimate without one, and of the next fix. */
  before: number;
  coasted: number;
  after: number;
}

/**
 * An estimate of q T. Over a time T, white acceleration of density q gives each axis a change of
 * velocity of variance q T and, independently, moves it off the mean of its two velocities by a
 * distance of variance q T³/12. The four level terms are summed and not averaged: a turn can lie
 * along one axis, and turns that undo each other show less than they moved.
 */
function velocityVarianceOfMiss({ input, filtered, before, coasted, after }: Ends): number {
  const { track, positionCovarianceM2, velocityCovarianceM2ps2 } = filtered;
  const spanS = input.timeS[after] - input.timeS[before];
  const { positionMissM, velocityMissMps } = missOf(input, track, coasted, after);
  const offMeanM = addScaled(vector(), positionMissM, velocityMissMps, -spanS / 2);
  const velocityM2ps2 = dot(velocityMissMps, velocityMissMps);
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
function varianceGrowth({ input, filtered, before, after }: Ends): number {
  const spanS = input.timeS[after] - input.timeS[before];
  const growthOf = (covariance: CovarianceColumns): number =>
    (varianceAt(covariance, after) - varianceAt(covariance, before)) / 2;
  return Math.max(
    growthOf(filtered.velocityCovarianceM2ps2),
    (3 * growthOf(filtered.positionCovarianceM2)) / spanS ** 2,
  );
}

/** The later estimate, minus the earlier one carried along a great circle, on the Earth's axes. */
function missOf(
  { earth, timeS }: FilterInput,
  track: Track,
  before: number,
  after: number,
): { positionMissM: Vector3; velocityMissMps: Vector3 } {
  const spanS = timeS[after] - timeS[before];
  const coasted = placeOnTrack(new LevelFrame(earth), track, before);
  const coastingMps = readVelocityNed(vector(), track, before);
  coasted.move(spanS * coastingMps.x, spanS * coastingMps.y, spanS * coastingMps.z);
  coasted.toEcef(coastingMps, coastingMps);

  const found = placeOnTrack(new LevelFrame(earth), track, after);
  const foundMps = found.toEcef(vector(), readVelocityNed(vector(), track, after));
  return {
    positionMissM: subtract(vector(), found.positionEcefM, coasted.positionEcefM),
    velocityMissMps: subtract(foundMps, foundMps, coastingMps),
  };
}

/**
 * Removes stale positions and outliers. Each function takes fixes in order of time, with no two at
 * one time, and gives those to keep.
 */
import { distanceM, readPoint, type Points } from '@shared/geodesy/sphere';
import { addScaled, dot, norm, subtract, vector } from '@shared/geodesy/vector';
import { LIMITS } from '@shared/limits';
import { clamp, quantile, splitWhere } from '@shared/numbers';
import { heaviestChain, sustainedRate } from './chain';

export interface Positions {
  timeS: Float64Array;
  pointsM: Points;
}

/** The time and the position of a valid fix may be in error by up to these two amounts. */
const JITTER_S = 2;
const NOISE_M = 30;
const ROLLING_MPS = 3;
const CATCH_UP = 1.5;
/** No aircraft stops from this speed between two fixes. */
const FLYING_MPS = 20;
const MIN_TOP_SPEED_MPS = 15;
/**
 * In a gap, the aircraft may gain this much on its highest observed speed each second, up to a
 * jet's speed.
 */
const UNSEEN_GAIN_MPS2 = 1;
const JET_MPS = 400;
/** Fixes within this distance of one another count as standing still. */
const SPOT_M = 50;
const MIN_KINK_MPS2 = 8;

function speedMps({ timeS, pointsM }: Positions, from: number, to: number): number {
  return distanceM(pointsM, from, to) / (timeS[to] - timeS[from]);
}

/** Gives the highest speed that holds over several steps, which the speed of a jump does not. */
export function sustainedSpeedMps(fixes: number[], positions: Positions): number {
  return sustainedRate(fixes, (from, to) => speedMps(positions, from, to));
}

/**
 * A position that is repeated while the aircraft moves on is stale, but that of a parked aircraft
 * is not.
 */
export function withoutStale(fixes: number[], positions: Positions): number[] {
  const runs = splitWhere(fixes, (from, to) => distanceM(positions.pointsM, from, to) > 0);
  return runs.flatMap((run, i) => {
    const [next, afterNext] = [runs.at(i + 1)?.[0], runs.at(i + 2)?.[0]];
    const beforeMps = i > 0 ? speedMps(positions, runs[i - 1][0], run[0]) : 0;
    if (next === undefined) return beforeMps > FLYING_MPS ? run[0] : run;
    // After a stale position, the step to the next one is faster than those around it.
    const onwardMps = afterNext === undefined ? beforeMps : speedMps(positions, next, afterNext);
    const catchesUp = speedMps(positions, run[run.length - 1], next) > CATCH_UP * onwardMps;
    return catchesUp && speedMps(positions, run[0], next) > ROLLING_MPS ? run[0] : run;
  });
}

/**
 * Leaves out what the aircraft could not have reached: outliers, and a logger's jumps to its home
 * position.
 */
export function withoutJumps(fixes: number[], positions: Positions): number[] {
  const { timeS, pointsM } = positions;
  const sustainedMps = sustainedSpeedMps(fixes, positions);
  const maxSustainedMps = clamp(1.5 * sustainedMps, MIN_TOP_SPEED_MPS, LIMITS.trackSpeedMps);
  const canReach = (from: number, to: number): boolean => {
    const spanS = timeS[to] - timeS[from];
    const maxMps = clamp(
      maxSustainedMps + UNSEEN_GAIN_MPS2 * spanS,
      maxSustainedMps,
      Math.max(maxSustainedMps, JET_MPS),
    );
    return distanceM(pointsM, from, to) <= maxMps * (spanS + JITTER_S) + NOISE_M;
  };
  const isAt = (spot: number, segment: number[]): boolean =>
    segment.every((fix) => distanceM(pointsM, spot, fix) < SPOT_M);
  // Stationary fixes get a tiny weight, so that a parked logger is never chosen over a flight. Those
  // at the file's first position get the smallest.
  return heaviestChain(fixes, canReach, (segment) => {
    if (!isAt(segment[0], segment)) return 1;
    return isAt(fixes[0], segment) ? 1e-4 : 1e-3;
  });
}

/** Leaves out a fix that is far off the line of those around it, if they are smooth without it. */
export function withoutKinks(fixes: number[], positions: Positions): number[] {
  const kinkAt = (before: number, middle: number, after: number): number =>
    before < 0 || after >= fixes.length
      ? 0
      : kinkMps2(positions, fixes[before], fixes[middle], fixes[after]);
  const kinksMps2 = Float64Array.from(fixes, (_, i) => kinkAt(i - 1, i, i + 1));
  const limitMps2 = Math.max(MIN_KINK_MPS2, 3 * quantile(kinksMps2, 0.8));
  return fixes.filter((_, i) => {
    const size = kinksMps2[i];
    if (size < limitMps2 || size < kinksMps2[i - 1] || size <= kinksMps2[i + 1]) return true;
    // With no fix beyond its neighbours, a corner cannot be told from a spike.
    if (i < 2 && i + 2 >= fixes.length) return true;
    return Math.max(kinkAt(i - 2, i - 1, i + 1), kinkAt(i - 1, i + 1, i + 2)) > size / 8;
  });
}

const [startM, chordM, offM] = [vector(), vector(), vector()];

/**
 * Gives the acceleration a = 2 d / (t₁ t₂) that would put the middle fix a distance d from the
 * chord, where t₁ and t₂ are the steps before and after it. What noise and time jitter explain is
 * taken off d.
 */
function kinkMps2(
  { timeS, pointsM }: Positions,
  before: number,
  middle: number,
  after: number,
): number {
  readPoint(startM, pointsM, before);
  subtract(chordM, readPoint(chordM, pointsM, after), startM);
  subtract(offM, readPoint(offM, pointsM, middle), startM);
  const [earlyS, lateS] = [timeS[middle] - timeS[before], timeS[after] - timeS[middle]];
  const nearestShare = dot(offM, chordM) / dot(chordM, chordM) || 0;
  const share = clamp(
    nearestShare,
    (earlyS - JITTER_S) / (earlyS + lateS),
    (earlyS + JITTER_S) / (earlyS + lateS),
  );
  return (
    (2 * Math.max(0, norm(addScaled(offM, offM, chordM, -share)) - NOISE_M)) / (earlyS * lateS)
  );
}

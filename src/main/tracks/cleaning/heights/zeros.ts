/** An altitude of exactly 0 stands for "on the ground" or for "not known". */
import { counted } from '@shared/format';
import { distanceM } from '@shared/geodesy/sphere';
import { clamp, floorIndex, splitWhere } from '@shared/numbers';
import { CLIMB_SPAN_S, MIN_TOP_CLIMB_MPS, metres, type Profile } from './profile';

const TAXI_MPS = 20;
const FASTEST_ROLL_MPS = 110;
/** On each side of a run. Even the closest fixes span more than CLIMB_SPAN_S in so many. */
const NEIGHBOURS = 200;

/** Gives the runs of fixes that had one. */
export function takeOutZeros(profile: Profile): number[][] {
  const isZero = (fix: number): boolean => profile.altitudeM[fix] === 0;
  const runs = splitWhere(profile.known(), (from, to) => isZero(from) !== isZero(to));
  const zeros = runs.filter(([first]) => isZero(first));
  if (zeros.length === runs.length) return [];
  for (const run of zeros) profile.forget(run);
  return zeros;
}

/** At either end and at a stop, the ground is where the climb or the descent meets the last 0. */
export function groundZeros(profile: Profile, zeros: number[][]): void {
  if (zeros.length === 0) return;
  const { pointsM, timeS } = profile.raw;
  const known = Float64Array.from(profile.known());
  const levelsM: number[] = [];
  for (const run of zeros) {
    const first = run[0];
    const last = run[run.length - 1];
    const next = known[0] > last ? 0 : floorIndex(known, last) + 1;
    const before = [...known.subarray(Math.max(0, next - NEIGHBOURS), next)].reverse();
    const after = [...known.subarray(next, next + NEIGHBOURS)];
    const speedMps = distanceM(pointsM, first, last) / (timeS[last] - timeS[first]);
    const isAtAnEnd = before.length === 0 || after.length === 0;
    const isOnGround = isAtAnEnd ? !(speedMps > FASTEST_ROLL_MPS) : speedMps < TAXI_MPS;
    if (!isOnGround) continue;
    const groundM =
      profile.givenGroundAtM(first) ??
      Math.min(groundMeetingM(profile, first, before), groundMeetingM(profile, last, after));
    for (const fix of run) profile.altitudeM[fix] = groundM;
    levelsM.push(groundM);
  }
  const count = zeros.reduce((sum, { length }) => sum + length, 0);
  profile.notes.push(`Took ${counted(count, 'altitude')} of 0 to mean ${meaningOf(levelsM)}.`);
}

function groundMeetingM(profile: Profile, fix: number, away: number[]): number {
  if (away.length === 0) return Infinity;
  const { timeS } = profile.raw;
  const nearestM = profile.altitudeM[away[0]];
  // Given time enough to climb from 0, there is no cause to doubt it.
  const spanS = Math.abs(timeS[away[0]] - timeS[fix]);
  if (spanS > 2 * CLIMB_SPAN_S && nearestM > 0 && nearestM < MIN_TOP_CLIMB_MPS * spanS) return 0;
  return clamp(profile.carriedToM(fix, away), Math.min(0, nearestM), nearestM);
}

function meaningOf(levelsM: number[]): string {
  if (levelsM.length === 0) return 'unknown, and filled in';
  const first = metres(levelsM[0]);
  const last = metres(levelsM[levelsM.length - 1]);
  const ends = first === last ? first : `${first} and ${last}`;
  return `on the ground, which was put at ${ends}`;
}

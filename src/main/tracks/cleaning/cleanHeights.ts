/**
 * Cleans the altitudes of a track's fixes: it lifts those that are above the ground to the track's
 * datum, replaces spikes and zeros, and fills gaps. There is no terrain model, so the ground is
 * found from the track itself.
 */
import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import { distanceM } from '@shared/geodesy/sphere';
import { LIMITS } from '@shared/limits';
import { fillGaps, splitWhere, clamp, floorIndex } from '@shared/numbers';
import { heaviestChain } from './chain';
import {
  metres,
  Profile,
  NOISE_M,
  CLIMB_SPAN_S,
  MIN_TOP_CLIMB_MPS,
  type RawHeights,
} from './heightProfile';

/**
 * The altitudes are above the track's datum, or above sea level if that was the ground. The notes
 * say what was done.
 */
export function cleanHeights(raw: RawHeights): { altitudeM: Float64Array; notes: string[] } {
  const profile = new Profile(raw);
  const { altitudeM, notes } = profile;
  if (!altitudeM.some(Boolean)) {
    const levelM = raw.groundM ?? 0;
    altitudeM.fill(levelM);
    notes.push(
      `The track has no heights, so it is flown level at ${metres(levelM)}; --ground sets that.`,
    );
    return { altitudeM, notes };
  }
  const missing = altitudeM.length - profile.known().length;
  if (missing > 0) notes.push(`Filled in the heights that ${missing} of the fixes lack.`);

  let zeros: number[][] = [];
  if (raw.datum === 'ground') {
    standOnGround(profile);
  } else {
    liftMarkedFixes(profile);
    zeros = takeOutZeros(profile);
    liftUnmarkedSegments(profile);
  }
  takeOutSpikes(profile);
  raiseFromUnderground(profile);
  groundZeros(profile, zeros);
  fillGaps(altitudeM, raw.timeS);
  return { altitudeM, notes };
}

/**
 * Two segments meet here. `edge` is the nearest fix of one, and `neighbours` are the other's,
 * nearest first.
 */
interface Joint {
  edge: number;
  neighbours: number[];
}

/** Lifts a track whose heights are all above the ground. */
function standOnGround(profile: Profile): void {
  const { groundM } = profile.raw;
  profile.lift(profile.known(), groundM ?? 0);
  profile.notes.push(
    groundM === undefined
      ? 'Heights are above the ground, which was taken to be at sea level; --ground gives its elevation.'
      : `Heights are above the ground, which is at ${metres(groundM)}.`,
  );
}

/** Lifts each segment that is marked as above the ground, until it joins its neighbour smoothly. */
function liftMarkedFixes(profile: Profile): void {
  const { isAboveGround } = profile.raw;
  const segments = splitWhere(
    profile.known(),
    (from, to) => isAboveGround[from] !== isAboveGround[to],
  );
  const levelsM: number[] = [];
  for (const [i, segment] of segments.entries()) {
    if (!isAboveGround[segment[0]]) continue;
    const joint = jointOf(segments, i);
    const joinedM = joint ? stepAtM(profile, joint) : 0;
    const groundM = profile.givenGroundAtM(segment[0]) ?? joinedM;
    profile.lift(segment, groundM);
    levelsM.push(groundM);
  }
  noteMixing(profile, levelsM);
}

/**
 * A segment that comes down to about 0, and steps up to its neighbour, is above the ground too,
 * though unmarked.
 */
function liftUnmarkedSegments(profile: Profile): void {
  const { altitudeM } = profile;
  const known = profile.known();
  const canReach = profile.reachOf(known);
  const segments = splitWhere(known, (from, to) => !canReach(from, to)).filter(
    ({ length }) => length > 2,
  );
  const levelsM: number[] = [];
  for (const [i, segment] of segments.entries()) {
    const lowestM = segment.reduce((min, fix) => Math.min(min, altitudeM[fix]), Infinity);
    const joint = jointOf(segments, i);
    if (!joint || Math.abs(lowestM) > NOISE_M) continue;
    const earlier = Math.min(joint.edge, joint.neighbours[0]);
    const later = Math.max(joint.edge, joint.neighbours[0]);
    // Between two segments that agree with each other, the one that steps away is a spike.
    const precedesSpike = i === 0 && segments.length > 2 && canReach(joint.edge, segments[2][0]);
    const stepM = stepAtM(profile, joint);
    if (canReach(earlier, later) || precedesSpike || stepM < NOISE_M) continue;
    profile.lift(segment, stepM);
    levelsM.push(stepM);
  }
  noteMixing(profile, levelsM);
}

/** A segment is joined to the one before it, and the first segment to the one after it. */
function jointOf(segments: number[][], i: number): Joint | undefined {
  const segment = segments[i];
  if (i > 0) return { edge: segment[0], neighbours: segments[i - 1].toReversed() };
  if (segments.length === 1) return undefined;
  return { edge: segment[segment.length - 1], neighbours: segments[1] };
}

function stepAtM(profile: Profile, { edge, neighbours }: Joint): number {
  return profile.extrapolatedToM(edge, neighbours) - profile.altitudeM[edge];
}

function noteMixing({ notes }: Profile, levelsM: number[]): void {
  if (levelsM.length === 0) return;
  notes.push(
    `The track mixes heights above ground with heights above sea level; the ground was put at ${metres(levelsM[0])}.`,
  );
}

const TAXI_MPS = 20;
const MAX_ROLL_MPS = 110;
/**
 * This many fixes on each side of a run of zeros span over CLIMB_SPAN_S, even at the highest rate.
 */
const NEIGHBOURS = 200;

/**
 * An altitude of exactly 0 means "on the ground" or "not known". This removes them, and gives their
 * runs.
 */
function takeOutZeros(profile: Profile): number[][] {
  const isZero = (fix: number): boolean => profile.altitudeM[fix] === 0;
  const runs = splitWhere(profile.known(), (from, to) => isZero(from) !== isZero(to));
  const zeros = runs.filter(([first]) => isZero(first));
  if (zeros.length === runs.length) return [];
  for (const run of zeros) profile.forget(run);
  return zeros;
}

/**
 * Zeros at either end and at a stop are on the ground, whose height is where the climb or descent
 * meets them.
 */
function groundZeros(profile: Profile, zeros: number[][]): void {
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
    const isOnGround = isAtAnEnd ? !(speedMps > MAX_ROLL_MPS) : speedMps < TAXI_MPS;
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
  // If there was time enough to climb from 0, the zero is taken as a true altitude.
  const spanS = Math.abs(timeS[away[0]] - timeS[fix]);
  if (spanS > 2 * CLIMB_SPAN_S && nearestM > 0 && nearestM < MIN_TOP_CLIMB_MPS * spanS) return 0;
  return clamp(profile.extrapolatedToM(fix, away), Math.min(0, nearestM), nearestM);
}

function meaningOf(levelsM: number[]): string {
  if (levelsM.length === 0) return 'unknown, and filled in';
  const first = metres(levelsM[0]);
  const last = metres(levelsM[levelsM.length - 1]);
  const ends = first === last ? first : `${first} and ${last}`;
  return `on the ground, which was put at ${ends}`;
}

/** The lowest land is the shore of the Dead Sea, and this leaves room for noise below it. */
const MIN_ALTITUDE_M = -500;
/** The limit is on heights above the ellipsoid, so this leaves room for the geoid. */
const MAX_ALTITUDE_M = LIMITS.trackHeightM - 200;

function takeOutSpikes(profile: Profile): void {
  const { altitudeM, notes } = profile;
  const known = profile.known();
  const possible = known.filter(
    (fix) => altitudeM[fix] >= MIN_ALTITUDE_M && altitudeM[fix] <= MAX_ALTITUDE_M,
  );
  if (possible.length <= known.length / 2) {
    throw new InputError(
      `most of its altitudes are not between ${MIN_ALTITUDE_M} and ${LIMITS.trackHeightM} m; check --altitude-unit and --column altitude`,
    );
  }
  const kept = new Set(heaviestChain(possible, profile.reachOf(possible), () => 1));
  const spikes = known.filter((fix) => !kept.has(fix));
  if (spikes.length === 0) return;
  profile.forget(spikes);
  notes.push(
    `Replaced ${counted(spikes.length, 'altitude')} that the aircraft could not have reached.`,
  );
}

/**
 * Raises altitudes that are below the ground, as pressure altitude is at a low airfield under high
 * pressure.
 */
function raiseFromUnderground(profile: Profile): void {
  const { altitudeM, notes } = profile;
  const { datum, groundM } = profile.raw;
  const known = profile.known();
  const lowestLandM =
    datum === 'pressure' || datum === 'ground' ? Math.min(0, groundM ?? 0) : -Infinity;
  const floorM = (fix: number): number => profile.givenGroundAtM(fix) ?? lowestLandM;
  // A flight from a hill may later pass below its start, so the given ground is a floor only until
  // take-off.
  const firstAloft = known.find((fix) => altitudeM[fix] > floorM(fix) + NOISE_M) ?? Infinity;
  const mayBeRaised = (fix: number): boolean =>
    fix < firstAloft || (datum === 'pressure' && floorM(fix) <= 0);
  const low = known.filter((fix) => altitudeM[fix] < floorM(fix) && mayBeRaised(fix));
  for (const fix of low) altitudeM[fix] = floorM(fix);

  if (groundM !== undefined && low.length > known.length / 2) {
    notes.push(
      'Most altitudes are below the ground; if they are heights above it, give --datum ground.',
    );
  }
  if (low.length > 0) {
    notes.push(
      `Raised ${counted(low.length, 'altitude')} from below the ground to ${metres(floorM(low[0]))}.`,
    );
  }
  const startM = altitudeM[known[0]];
  if (datum === 'sea-level' && groundM === undefined && startM < -NOISE_M / 3) {
    notes.push(
      `The track starts ${metres(-startM)} below sea level; if that is underground, give --ground.`,
    );
  }
}

/** Mends the altitudes of a track's fixes. There is no terrain model, so the ground is found from the track. */
import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import { distanceM } from '@shared/geodesy/sphere';
import { LIMITS } from '@shared/limits';
import { clamp, floorIndex, splitWhere } from '@shared/numbers';
import type { Datum } from '@shared/tracks/trackOptions';
import { heaviestChain, sustainedRate, type Reach } from './chain';
import { fillGaps } from './fillGaps';
import type { Positions } from './positions';

export interface RawHeights extends Positions {
  altitudeM: Float64Array;
  isAboveGround: boolean[];
  datum: Datum;
  /** At the start, if the user gave it. */
  groundM: number | undefined;
}

/** The shore of the Dead Sea, with room for noise. */
const LOWEST_LAND_M = -500;
const NOISE_M = 30;
const LEAST_TOP_CLIMB_MPS = 12;
/** A climb is measured over this long, to be carried back to the ground. */
const CLIMB_SPAN_S = 20;
const TAXI_MPS = 20;
const FASTEST_ROLL_MPS = 110;
/** The ground is taken to be level within this of the start. */
const AIRFIELD_M = 10_000;

const metres = (heightM: number): string => `${Math.round(heightM)} m`;

/** Altitudes above the track's datum, or above sea level if that was the ground, and notes on what was done. */
export function mendHeights(raw: RawHeights): { altitudeM: Float64Array; notes: string[] } {
  const mender = new HeightMender(raw);
  mender.mend();
  return { altitudeM: mender.altitudeM, notes: mender.notes };
}

/** Where a stretch meets another: its own fix there, and the other's from the nearest on. */
interface Joint {
  edge: number;
  neighbours: number[];
}

/** With the stretch before it, or for the first with the one after. */
function jointOf(stretches: number[][], i: number): Joint | undefined {
  if (i > 0) return { edge: stretches[i][0], neighbours: stretches[i - 1].toReversed() };
  return stretches.length > 1
    ? { edge: stretches[0][stretches[0].length - 1], neighbours: stretches[1] }
    : undefined;
}

class HeightMender {
  readonly altitudeM: Float64Array;
  readonly notes: string[] = [];
  private readonly all: number[];

  constructor(private readonly raw: RawHeights) {
    this.altitudeM = raw.altitudeM.slice();
    this.all = [...raw.altitudeM.keys()];
  }

  mend(): void {
    const { altitudeM, raw, notes } = this;
    if (!altitudeM.some(Boolean)) {
      altitudeM.fill(raw.groundM ?? 0);
      notes.push(
        `The track has no heights, so it is flown level at ${metres(raw.groundM ?? 0)}; --ground sets that.`,
      );
      return;
    }
    const missing = this.all.length - this.known().length;
    if (missing > 0) notes.push(`Filled in the heights that ${missing} of the fixes lack.`);

    if (raw.datum === 'ground') this.standOnGround();
    else this.liftMarkedFixes();
    const zeros = raw.datum === 'ground' ? [] : this.takeOutZeros();
    if (raw.datum !== 'ground') this.liftUnmarkedStretches();
    this.takeOutSpikes();
    this.raiseFromUnderground();
    this.groundZeros(zeros);
    fillGaps(altitudeM, raw.timeS);
  }

  private known(): number[] {
    return this.all.filter((fix) => !Number.isNaN(this.altitudeM[fix]));
  }

  private lift(fixes: number[], byM: number): void {
    for (const fix of fixes) this.altitudeM[fix] += byM;
  }

  private standOnGround(): void {
    const { groundM } = this.raw;
    this.lift(this.all, groundM ?? 0);
    this.notes.push(
      groundM === undefined
        ? 'Heights are above the ground, which was taken to be at sea level; --ground gives its elevation.'
        : `Heights are above the ground, which is at ${metres(groundM)}.`,
    );
  }

  /** The ground under a stretch above ground is where it joins its neighbour smoothly. */
  private liftMarkedFixes(): void {
    const { raw } = this;
    const stretches = splitWhere(
      this.known(),
      (from, to) => raw.isAboveGround[from] !== raw.isAboveGround[to],
    );
    const levelsM = stretches.flatMap((stretch, i) => {
      if (!raw.isAboveGround[stretch[0]]) return [];
      const joint = jointOf(stretches, i);
      const joinedM = joint ? this.stepAtM(joint) : 0;
      const groundM = this.givenGroundAt(stretch[0]) ?? joinedM;
      this.lift(stretch, groundM);
      return groundM;
    });
    if (levelsM.length > 0) this.noteMixing(levelsM[0]);
  }

  /** A stretch that comes down to about 0, and steps up to its neighbour, is above ground too. */
  private liftUnmarkedStretches(): void {
    const { altitudeM } = this;
    const known = this.known();
    const canReach = this.reachOf(known);
    const stretches = splitWhere(known, (from, to) => !canReach(from, to)).filter(
      ({ length }) => length > 2,
    );
    const levelsM = stretches.flatMap((stretch, i) => {
      const lowestM = stretch.reduce((least, fix) => Math.min(least, altitudeM[fix]), Infinity);
      const joint = jointOf(stretches, i);
      if (!joint || Math.abs(lowestM) > NOISE_M) return [];
      const [earlier, later] = [joint.edge, joint.neighbours[0]].sort((a, b) => a - b);
      // Between two stretches that agree with each other, the one that steps away is a spike.
      const precedesSpike =
        i === 0 && stretches.length > 2 && canReach(joint.edge, stretches[2][0]);
      const stepM = this.stepAtM(joint);
      if (canReach(earlier, later) || precedesSpike || stepM < NOISE_M) return [];
      this.lift(stretch, stepM);
      return stepM;
    });
    if (levelsM.length > 0) this.noteMixing(levelsM[0]);
  }

  private stepAtM({ edge, neighbours }: Joint): number {
    return this.carriedTo(edge, neighbours) - this.altitudeM[edge];
  }

  private noteMixing(groundM: number): void {
    this.notes.push(
      `The track mixes heights above ground with heights above sea level; the ground was put at ${metres(groundM)}.`,
    );
  }

  /** Exactly 0 stands for "on the ground" or for "not known". */
  private takeOutZeros(): number[][] {
    const { altitudeM } = this;
    const runs = splitWhere(
      this.known(),
      (from, to) => (altitudeM[from] === 0) !== (altitudeM[to] === 0),
    );
    const zeros = runs.filter(([first]) => altitudeM[first] === 0);
    if (zeros.length === runs.length) return [];
    for (const run of zeros) this.lift(run, NaN);
    return zeros;
  }

  /** At either end and at a stop, the ground is where the climb or the descent meets the last 0. */
  private groundZeros(zeros: number[][]): void {
    const { altitudeM, raw } = this;
    const known = Float64Array.from(this.known());
    const levelsM: number[] = [];
    for (const run of zeros) {
      const [first, last] = [run[0], run[run.length - 1]];
      const next = known[0] > last ? 0 : floorIndex(known, last) + 1;
      const before = [...known.subarray(Math.max(0, next - 200), next)].reverse();
      const after = [...known.subarray(next, next + 200)];
      const speedMps = distanceM(raw.pointsM, first, last) / (raw.timeS[last] - raw.timeS[first]);
      const isAtAnEnd = before.length === 0 || after.length === 0;
      const isOnGround = isAtAnEnd ? !(speedMps > FASTEST_ROLL_MPS) : speedMps < TAXI_MPS;
      if (!isOnGround) continue;
      const meetsM = [this.groundMeeting(first, before), this.groundMeeting(last, after)];
      const groundM = this.givenGroundAt(first) ?? Math.min(...meetsM);
      for (const fix of run) altitudeM[fix] = groundM;
      levelsM.push(groundM);
    }
    const count = zeros.reduce((sum, { length }) => sum + length, 0);
    if (count === 0) return;
    const ends = [
      ...new Set(
        [levelsM.at(0), levelsM.at(-1)].flatMap((each) => (each === undefined ? [] : metres(each))),
      ),
    ];
    const outcome =
      ends.length > 0
        ? `on the ground, which was put at ${ends.join(' and ')}`
        : 'unknown, and filled in';
    this.notes.push(`Took ${counted(count, 'altitude')} of 0 to mean ${outcome}.`);
  }

  private groundMeeting(fix: number, away: number[]): number {
    if (away.length === 0) return Infinity;
    const nearestM = this.altitudeM[away[0]];
    // Given time enough to climb from 0, there is no cause to doubt it.
    const spanS = Math.abs(this.raw.timeS[away[0]] - this.raw.timeS[fix]);
    if (spanS > 2 * CLIMB_SPAN_S && nearestM > 0 && nearestM < LEAST_TOP_CLIMB_MPS * spanS)
      return 0;
    return clamp(this.carriedTo(fix, away), Math.min(0, nearestM), nearestM);
  }

  /** The altitude at `fix` of the line that the fixes `away` start along, from the nearest on. */
  private carriedTo(fix: number, away: number[]): number {
    const { altitudeM } = this;
    const { timeS } = this.raw;
    const [near] = away;
    const far =
      away.find((each) => Math.abs(timeS[each] - timeS[near]) >= CLIMB_SPAN_S) ??
      away[away.length - 1];
    const slopeTo = (other: number): number =>
      (altitudeM[other] - altitudeM[near]) / (timeS[other] - timeS[near]) || 0;
    // Near the ground a climb steepens and a descent flattens, so the gentler slope is the truer.
    const [firstMps, meanMps] = [slopeTo(away.at(1) ?? near), slopeTo(far)];
    const climbMps = clamp(firstMps, Math.min(0, meanMps), Math.max(0, meanMps));
    return altitudeM[near] + climbMps * (timeS[fix] - timeS[near]);
  }

  private givenGroundAt(fix: number): number | undefined {
    return distanceM(this.raw.pointsM, 0, fix) < AIRFIELD_M ? this.raw.groundM : undefined;
  }

  private reachOf(fixes: number[]): Reach {
    const { altitudeM } = this;
    const { timeS } = this.raw;
    const riseM = (from: number, to: number): number => Math.abs(altitudeM[to] - altitudeM[from]);
    const sustainedMps = sustainedRate(
      fixes,
      (from, to) => riseM(from, to) / (timeS[to] - timeS[from]),
    );
    const topMps = Math.max(LEAST_TOP_CLIMB_MPS, 2 * sustainedMps);
    return (from, to) => riseM(from, to) <= topMps * (timeS[to] - timeS[from] + 1) + NOISE_M;
  }

  private takeOutSpikes(): void {
    const { altitudeM } = this;
    const known = this.known();
    const possible = known.filter(
      (fix) => altitudeM[fix] >= LOWEST_LAND_M && altitudeM[fix] <= LIMITS.trackHeightM - 200,
    );
    if (possible.length <= known.length / 2) {
      throw new InputError(
        `most of its altitudes are not between ${LOWEST_LAND_M} and ${LIMITS.trackHeightM} m; check --altitude-unit and --column altitude`,
      );
    }
    const kept = new Set(heaviestChain(possible, this.reachOf(possible), () => 1));
    const spikes = known.filter((fix) => !kept.has(fix));
    this.lift(spikes, NaN);
    if (spikes.length > 0)
      this.notes.push(
        `Replaced ${counted(spikes.length, 'altitude')} that the aircraft could not have reached.`,
      );
  }

  /** Pressure altitude is below 0 at a low airfield on a day of high pressure. */
  private raiseFromUnderground(): void {
    const { altitudeM, raw } = this;
    const known = this.known();
    const lowestLandM =
      raw.datum === 'pressure' || raw.datum === 'ground'
        ? Math.min(0, raw.groundM ?? 0)
        : -Infinity;
    const floorM = (fix: number): number => this.givenGroundAt(fix) ?? lowestLandM;
    // A flight from a hill goes on to pass below its start, so of a given ground only the start counts.
    const firstAloft = known.find((fix) => altitudeM[fix] > floorM(fix) + NOISE_M) ?? Infinity;
    const mayBeRaised = (fix: number): boolean =>
      fix < firstAloft || (raw.datum === 'pressure' && floorM(fix) <= 0);
    const low = known.filter((fix) => altitudeM[fix] < floorM(fix) && mayBeRaised(fix));
    if (raw.groundM !== undefined && low.length > known.length / 2) {
      this.notes.push(
        'Most altitudes are below the ground; if they are heights above it, give --datum ground.',
      );
    }
    for (const fix of low) altitudeM[fix] = floorM(fix);
    if (low.length > 0) {
      this.notes.push(
        `Raised ${counted(low.length, 'altitude')} from below the ground to ${metres(floorM(low[0]))}.`,
      );
    }
    if (
      raw.datum === 'sea-level' &&
      raw.groundM === undefined &&
      altitudeM[known[0]] < -NOISE_M / 3
    ) {
      this.notes.push(
        `The track starts ${metres(-altitudeM[known[0]])} below sea level; if that is underground, give --ground.`,
      );
    }
  }
}

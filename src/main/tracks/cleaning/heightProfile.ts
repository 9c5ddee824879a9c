/** The steps of cleanHeights.ts all work on this one profile of altitude against time. */
import { distanceM } from '@shared/geodesy/sphere';
import { clamp } from '@shared/numbers';
import type { Datum } from '@shared/tracks/trackOptions';
import { sustainedRate, type Reach } from './chain';
import type { Positions } from './cleanPositions';

export interface RawHeights extends Positions {
  altitudeM: Float64Array;
  isAboveGround: boolean[];
  datum: Datum;
  /** This is the elevation of the ground at the start, if the user gave it. */
  groundM: number | undefined;
}

export const NOISE_M = 30;
export const MIN_TOP_CLIMB_MPS = 12;
/** A rate of climb is measured over this time, to extrapolate it to the ground. */
export const CLIMB_SPAN_S = 20;
/** The ground is taken to be level within this distance of the start. */
const AIRFIELD_M = 10_000;

export function metres(heightM: number): string {
  return `${Math.round(heightM)} m`;
}

/**
 * Holds a track's altitudes while they are being cleaned, with notes on what has been done to them.
 */
export class Profile {
  /** An altitude that is not known is NaN. */
  readonly altitudeM: Float64Array;
  readonly notes: string[] = [];

  constructor(readonly raw: RawHeights) {
    this.altitudeM = raw.altitudeM.slice();
  }

  /** Gives the indices of the fixes that have an altitude. */
  known(): number[] {
    return [...this.altitudeM.keys()].filter((fix) => !Number.isNaN(this.altitudeM[fix]));
  }

  lift(fixes: number[], byM: number): void {
    for (const fix of fixes) this.altitudeM[fix] += byM;
  }

  forget(fixes: number[]): void {
    for (const fix of fixes) this.altitudeM[fix] = NaN;
  }

  givenGroundAtM(fix: number): number | undefined {
    return distanceM(this.raw.pointsM, 0, fix) < AIRFIELD_M ? this.raw.groundM : undefined;
  }

  /**
   * Extrapolates the altitude linearly to `fix` from the fixes `away`, which are listed nearest
   * first.
   */
  extrapolatedToM(fix: number, away: number[]): number {
    const { altitudeM } = this;
    const { timeS } = this.raw;
    const [near] = away;
    const far =
      away.find((each) => Math.abs(timeS[each] - timeS[near]) >= CLIMB_SPAN_S) ??
      away[away.length - 1];
    const climbToMps = (other: number): number =>
      (altitudeM[other] - altitudeM[near]) / (timeS[other] - timeS[near]) || 0;
    // Near the ground a climb steepens and a descent flattens, so the gentler of the two slopes is
    // used.
    const firstMps = climbToMps(away.at(1) ?? near);
    const meanMps = climbToMps(far);
    const climbMps = clamp(firstMps, Math.min(0, meanMps), Math.max(0, meanMps));
    return altitudeM[near] + climbMps * (timeS[fix] - timeS[near]);
  }

  /**
   * Gives a test of whether one altitude can follow another, by the steepest rate that `fixes`
   * sustain.
   */
  reachOf(fixes: number[]): Reach {
    const { altitudeM } = this;
    const { timeS } = this.raw;
    const riseM = (from: number, to: number): number => Math.abs(altitudeM[to] - altitudeM[from]);
    const sustainedMps = sustainedRate(
      fixes,
      (from, to) => riseM(from, to) / (timeS[to] - timeS[from]),
    );
    const maxSustainedMps = Math.max(MIN_TOP_CLIMB_MPS, 2 * sustainedMps);
    return (from, to) =>
      riseM(from, to) <= maxSustainedMps * (timeS[to] - timeS[from] + 1) + NOISE_M;
  }
}

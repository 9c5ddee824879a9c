/** Positions against time, with what else is known at those times, and their interpolation. */
import { emptyColumns } from '../columns';
import { geodeticOf, type Earth } from '../geodesy/earth';
import { LevelFrame } from '../geodesy/levelFrame';
import { readVelocityNed, TRACK_COLUMNS, writeTrack, type Track } from '../geodesy/track';
import { addScaled, scale, subtract, vector, type Vector3 } from '../geodesy/vector';
import { fillGaps, floorIndex, medianStep } from '../numbers';
import type { Attitude } from './attitude';
import type { Channel } from './channels';

export interface Trajectory {
  /** The times rise, and may be unevenly spaced. */
  timeS: Float64Array;
  /** A position or a velocity that is not known is NaN. A 2-D fix has only its height NaN. */
  track: Track;
  attitude?: Attitude;
  channels: Channel[];
}

/** A trajectory that errors are measured from. */
export interface Reference extends Trajectory {
  name: string;
  /** A surveyed point has one row, which holds at every time. */
  isSurveyedPoint?: boolean;
}

/**
 * Two time tags that are this close are of one epoch. They differ by the error of a receiver's
 * clock.
 */
export const SAME_EPOCH_S = 0.02;

/** One fix may be missing without making a gap, but two may not. */
const GAP_STEPS = 2.5;

/** A longer step between two rows is a gap, across which nothing is interpolated or drawn. */
export function longestStepS(timeS: Float64Array): number {
  return GAP_STEPS * medianStep(timeS);
}

type Interpolable = Pick<Trajectory, 'timeS' | 'track'>;

/**
 * The position and velocity at other times. They are NaN beyond the trajectory's ends, and in its
 * gaps. A single row, as of a survey or a static solution, holds at every time.
 */
export function trackAt(earth: Earth, trajectory: Interpolable, timeS: Float64Array): Track {
  if (trajectory.timeS === timeS) return trajectory.track;
  const track = emptyColumns(TRACK_COLUMNS, timeS.length);
  if (trajectory.timeS.length === 1) {
    for (const name of TRACK_COLUMNS) track[name].fill(trajectory.track[name][0]);
    return track;
  }

  const interpolator = new Interpolator(earth, trajectory);
  const frame = new LevelFrame(earth);
  timeS.forEach((atS, epoch) => {
    const state = interpolator.stateAt(atS);
    if (!state) return;
    const { latRad, lonRad, heightM } = geodeticOf(earth, state.positionM);
    frame.place(latRad, lonRad, heightM);
    writeTrack(track, epoch, frame, frame.fromEcef(vector(), state.velocityMps));
    if (!state.hasHeight) {
      track.heightM[epoch] = NaN;
      track.velocityDownMps[epoch] = NaN;
    }
  });
  return track;
}

interface EcefState {
  positionM: Vector3;
  velocityMps: Vector3;
}

/**
 * Interpolates on ECEF axes, which have no trouble at a pole or at longitude 180. Between two fixes
 * with velocities it follows the cubic Hermite curve, and between others the straight line.
 */
class Interpolator {
  /** The rows that have a position. A fix is an index into these. */
  private readonly rows: number[];
  private readonly fixTimesS: Float64Array;
  private readonly longestStepS: number;
  private readonly track: Track;
  /** A fix without a height is placed at that of its neighbours, or else on the ellipsoid. */
  private readonly heightsM: Float64Array;
  private readonly frame: LevelFrame;

  constructor(earth: Earth, { timeS, track }: Interpolable) {
    this.rows = [...timeS.keys()].filter((row) => !Number.isNaN(track.latRad[row]));
    this.fixTimesS = Float64Array.from(this.rows, (row) => timeS[row]);
    this.longestStepS = longestStepS(timeS);
    this.track = track;
    this.heightsM = track.heightM.slice();
    fillGaps(this.heightsM, timeS);
    this.frame = new LevelFrame(earth);
  }

  stateAt(timeS: number): (EcefState & { hasHeight: boolean }) | undefined {
    const { fixTimesS } = this;
    const before = floorIndex(fixTimesS, timeS);
    const after = Math.min(before + 1, fixTimesS.length - 1);
    const nearest = timeS - fixTimesS[before] <= fixTimesS[after] - timeS ? before : after;
    if (Math.abs(timeS - fixTimesS[nearest]) <= SAME_EPOCH_S) {
      return { ...this.nearFix(nearest, timeS), hasHeight: this.hasHeight(nearest) };
    }
    if (!(timeS > fixTimesS[before] && this.joinsNext(before))) return undefined;
    const hasHeight = this.hasHeight(before) && this.hasHeight(after);
    return { ...this.betweenFixes(before, timeS), hasHeight };
  }

  private hasHeight(fix: number): boolean {
    return !Number.isNaN(this.track.heightM[this.rows[fix]]);
  }

  private nearFix(fix: number, timeS: number): EcefState {
    const { positionM, velocityMps: ownMps } = this.stateOf(fix);
    const velocityMps = Number.isNaN(ownMps.x) ? this.velocityFromNeighbours(fix) : ownMps;
    // A lone fix has no velocity, and is taken as it is.
    if (!Number.isNaN(velocityMps.x)) {
      addScaled(positionM, positionM, velocityMps, timeS - this.fixTimesS[fix]);
    }
    return { positionM, velocityMps };
  }

  private betweenFixes(before: number, timeS: number): EcefState {
    const [start, end] = [this.stateOf(before), this.stateOf(before + 1)];
    const sinceS = timeS - this.fixTimesS[before];
    const velocityMps = this.meanVelocity(before, before + 1);
    const positionM = addScaled(vector(), start.positionM, velocityMps, sinceS);
    if (Number.isNaN(start.velocityMps.x + end.velocityMps.x)) return { positionM, velocityMps };

    // The Hermite curve is the line plus h u (1 − u) [(1 − u) a − u b], where h is the step, u is the
    // share of it that has passed, and a and b are the two velocities less that of the line.
    const u = sinceS / (this.fixTimesS[before + 1] - this.fixTimesS[before]);
    const a = subtract(vector(), start.velocityMps, velocityMps);
    const b = subtract(vector(), end.velocityMps, velocityMps);
    addScaled(positionM, positionM, a, sinceS * (1 - u) ** 2);
    addScaled(positionM, positionM, b, -sinceS * u * (1 - u));
    addScaled(velocityMps, velocityMps, a, (1 - u) * (1 - 3 * u));
    addScaled(velocityMps, velocityMps, b, u * (3 * u - 2));
    return { positionM, velocityMps };
  }

  /**
   * The velocity from the adjacent fixes. It spans a gap only if the fix has a gap on both sides.
   */
  private velocityFromNeighbours(fix: number): Vector3 {
    const from = this.joinsNext(fix - 1) ? fix - 1 : fix;
    const to = this.joinsNext(fix) ? fix + 1 : fix;
    if (to > from) return this.meanVelocity(from, to);
    return this.meanVelocity(Math.max(0, fix - 1), Math.min(fix + 1, this.rows.length - 1));
  }

  private meanVelocity(from: number, to: number): Vector3 {
    const chordM = subtract(vector(), this.stateOf(to).positionM, this.stateOf(from).positionM);
    return scale(chordM, chordM, 1 / (this.fixTimesS[to] - this.fixTimesS[from]));
  }

  private joinsNext(fix: number): boolean {
    return this.fixTimesS[fix + 1] - this.fixTimesS[fix] <= this.longestStepS;
  }

  private stateOf(fix: number): EcefState {
    const { latRad, lonRad } = this.track;
    const row = this.rows[fix];
    const frame = this.frame.place(latRad[row], lonRad[row], this.heightsM[row] || 0);
    const velocityNedMps = readVelocityNed(vector(), this.track, row);
    return {
      positionM: { ...frame.positionEcefM },
      velocityMps: frame.toEcef(velocityNedMps, velocityNedMps),
    };
  }
}

/**
 * Gives a function that finds the latest row at a time. That gives undefined before the first row,
 * after the last, and once the next row is overdue.
 */
export function rowFinder(rowTimesS: Float64Array): (timeS: number) => number | undefined {
  const stepS = medianStep(rowTimesS);
  // At a high rate, the next row may itself be within SAME_EPOCH_S.
  const toleranceS = Math.min(SAME_EPOCH_S, stepS / 2 || SAME_EPOCH_S);
  return (timeS) => {
    const row = floorIndex(rowTimesS, timeS + toleranceS);
    const ageS = timeS - rowTimesS[row];
    if (Math.abs(ageS) <= toleranceS) return row;
    const isCurrent = ageS > 0 && ageS < stepS - toleranceS && row < rowTimesS.length - 1;
    return isCurrent ? row : undefined;
  };
}

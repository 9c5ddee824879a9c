/**
 * Explains the geometry at an epoch in words. The DOPs are the square roots of the diagonal of
 * (HᵀH)⁻¹, where H has a row for each line of sight. The weak direction is the major axis of that
 * matrix's horizontal block.
 */
import {
  compassAxis,
  counted,
  distance,
  duration,
  figures,
  fixed,
  listed,
  seconds,
} from '../format';
import { principalAxes } from '../geodesy/errorEllipse';
import type { TimeInterval } from '../intervals';
import { floorIndex } from '../numbers';
import { ObservationStatus } from '../run/receiver';
import { hasAltimeter, type RunWithSky } from '../run/run';
import { POOR_GDOP } from '../run/summary';
import { FIX_UNKNOWNS } from '../sky/dilution';
import { cofactorMatrix, dilutionOfPrecision } from '../sky/dilution';
import type { SatelliteInView } from '../sky/sky';
import { toDegrees } from '../units';
import { poorGeometryIntervals } from './geometry';
import { inViewAt, trackedAt, type Tracked } from './skyView';

/** The explanation supposes a move of this length, and says how little it would change the ranges. */
const TRIAL_MOVE_M = 100;
/** Below this ratio of the two horizontal DOPs, no one direction is to blame. */
const LOPSIDED_RATIO = 2;
/** Below this ratio, there is no weakest direction to speak of. */
const EVEN_RATIO = 1.2;
/** Ranges change alike if they differ by less than this share of the move. */
const ALIKE_SHARE = 0.4;
/** More satellites than this are counted, and not named. */
const MAX_NAMED_SATELLITES = 8;

/** Where visibility is observed, a satellite can be lost before it sets. */
const CHANGE_WORDS = {
  predicted: { went: 'set', going: 'setting', coming: 'rise' },
  observed: { went: 'dropped out', going: 'loss', coming: 'gain' },
};

/** What is said of a tracked satellite that cannot be used, by its `ObservationStatus`. */
const UNUSABLE_WORDS: Partial<Record<number, string>> = {
  [ObservationStatus.noEphemeris]: 'without an ephemeris',
  [ObservationStatus.unhealthy]: 'unhealthy',
  [ObservationStatus.outlier]: 'inconsistent with the others',
};

/** The horizontal direction in which the position is measured worst. */
export interface WeakAxis {
  /** It runs clockwise from north, from 0 up to π. */
  bearingRad: number;
  dop: number;
  /** This is its DOP divided by that of the direction at right angles to it. */
  factor: number;
}

export interface Explanation {
  isPoor: boolean;
  /** It is null where there is no fix. */
  weakAxis: WeakAxis | null;
  text: string;
}

/** Says in two sentences why the geometry at an epoch is what it is. */
export class Explainer {
  private readonly intervals: TimeInterval[];
  private readonly words: typeof CHANGE_WORDS.observed;

  constructor(
    private readonly run: RunWithSky,
    private readonly poorGdop: number,
  ) {
    this.intervals = poorGeometryIntervals(run.timeS, run.sky.geometry.gdop, poorGdop);
    this.words = CHANGE_WORDS[run.sky.visibility];
  }

  explain(epoch: number): Explanation {
    const inView = inViewAt(this.run, epoch);
    const weakAxis = weakAxisOf(inView, hasAltimeter(this.run));
    const isPoor = !(this.run.sky.geometry.gdop[epoch] <= this.poorGdop);
    if (!weakAxis) {
      const isObserved = this.run.sky.visibility === 'observed';
      const cause = isObserved ? this.noObservedFix(inView, epoch) : this.noPredictedFix(inView);
      return { isPoor, weakAxis, text: `${cause} ${this.history(epoch)}` };
    }
    const text = isPoor
      ? `${this.heightWeakness(inView) ?? this.weakness(weakAxis, inView)} ${this.history(epoch)}`
      : `${this.strength(weakAxis, inView, epoch)} ${this.outlook(epoch)}`;
    return { isPoor, weakAxis, text };
  }

  private noObservedFix(inView: SatelliteInView[], epoch: number): string {
    const tracking = this.tracking(inView, epoch);
    if (inView.length === 0) return `${tracking}, so there is no fix.`;
    if (this.measurementCount(inView) >= FIX_UNKNOWNS) {
      return `${tracking}: ${this.singularity(inView)}`;
    }
    const pseudoranges = counted(inView.length, 'pseudorange');
    const measurements = hasAltimeter(this.run) ? `${pseudoranges} and a height` : pseudoranges;
    return `${tracking}: that gives ${measurements} for ${FIX_UNKNOWNS} unknowns, and no fix.`;
  }

  private noPredictedFix(inView: SatelliteInView[]): string {
    const withAltimeter = hasAltimeter(this.run);
    if (inView.length === 0) {
      const result = withAltimeter ? 'only the height is measured' : 'there is no fix';
      return `No satellite is in view, so ${result}.`;
    }
    const count = this.measurementCount(inView);
    if (count >= FIX_UNKNOWNS) return this.singularity(inView);
    return (
      `Only ${this.names(inView)} ${verbFor(inView.length)} in view: ` +
      `${withAltimeter ? 'with the altimeter that' : 'that'} is ${counted(count, 'measurement')} ` +
      `for ${FIX_UNKNOWNS} unknowns, and no fix.`
    );
  }

  private measurementCount(inView: SatelliteInView[]): number {
    return inView.length + (hasAltimeter(this.run) ? 1 : 0);
  }

  /** With enough measurements, HᵀH is singular only if the satellites lie in one of these ways. */
  private singularity(inView: SatelliteInView[]): string {
    const shape = hasAltimeter(this.run) ? 'one line across the sky' : 'one circle of the sky';
    return `${this.names(inView)} lie on ${shape}, and give no fix.`;
  }

  /** Gives a clause such as "5 satellites are tracked, but G01 is unhealthy". */
  private tracking(inView: SatelliteInView[], epoch: number): string {
    const tracked = [...trackedAt(this.run, epoch)];
    if (tracked.length === 0) return 'No satellite is tracked';

    const { satellites } = this.run.sky;
    const usedIds = inView.map(({ satellite }) => satellites[satellite].id);
    // A what-if has its own mask and satellites, so the stored status cannot tell those two causes.
    const causeOf = ([id, { status }]: [string, Tracked]): string =>
      UNUSABLE_WORDS[status] ??
      (satellites.some((each) => each.id === id) ? 'under the mask' : 'switched off');
    const leftOut = tracked.filter(([id]) => !usedIds.includes(id));
    const clauses = [...Map.groupBy(leftOut, causeOf)].map(([cause, members]) => {
      const ids = members.map(([id]) => id).sort();
      return `${listed(ids, 'and')} ${verbFor(ids.length)} ${cause}`;
    });
    const count = `${counted(tracked.length, 'satellite')} ${verbFor(tracked.length)} tracked`;
    return clauses.length === 0 ? count : `${count}, but ${clauses.join(', and ')}`;
  }

  /** With no altimeter, it is often the height that is measured worst. */
  private heightWeakness(inView: SatelliteInView[]): string | undefined {
    if (hasAltimeter(this.run)) return undefined;
    const { northDop, eastDop, downDop } = dilutionOfPrecision(inView, false);
    const levelDop = Math.hypot(northDop, eastDop);
    if (downDop < levelDop) return undefined;
    const elevationsDeg = inView.map(({ elevationRad }) => toDegrees(elevationRad));
    const span = `from ${fixed(Math.min(...elevationsDeg), 0)}° to ${fixed(Math.max(...elevationsDeg), 0)}°`;
    return (
      `The height is measured worst, with a DOP of ${figures(downDop)} against ${figures(levelDop)} over the ground: ` +
      `${this.names(inView)} stand ${span} up, near one circle of the sky, so a climb passes for clock error.`
    );
  }

  /**
   * A change that all ranges share looks like a clock error, so only their differences show a move.
   */
  private weakness({ bearingRad, dop, factor }: WeakAxis, inView: SatelliteInView[]): string {
    const changesM = inView.map(
      ({ azimuthRad, elevationRad }) =>
        TRIAL_MOVE_M * Math.cos(elevationRad) * Math.cos(azimuthRad - bearingRad),
    );
    const spreadM = Math.max(...changesM) - Math.min(...changesM);
    const axis = compassAxis(bearingRad);
    const across = compassAxis((bearingRad + Math.PI / 2) % Math.PI);
    const isLopsided = factor >= LOPSIDED_RATIO;
    const finding = isLopsided
      ? `The weak direction is ${axis} (${fixed(toDegrees(bearingRad), 0)}°), measured ${figures(factor)} times worse than across it`
      : `No one direction is to blame, with a DOP of ${figures(dop)} ${axis} and ${figures(dop / factor)} across it`;
    const move = `a ${TRIAL_MOVE_M} m move ${axis}`;
    if (spreadM > ALIKE_SHARE * TRIAL_MOVE_M) {
      return `${finding}: ${move} changes the ranges of ${this.names(inView)} by amounts that differ by up to ${distance(spreadM)}.`;
    }
    const shape = isLopsided
      ? `lie near one ${across} line across the sky`
      : `span only ${fixed(toDegrees(widestAngleRad(inView)), 0)}° of the sky`;
    return `${finding}: ${this.names(inView)} ${shape}, so ${move} changes their ranges alike to within ${distance(spreadM)}.`;
  }

  private strength(
    { bearingRad, factor }: WeakAxis,
    inView: SatelliteInView[],
    epoch: number,
  ): string {
    const finding =
      this.run.sky.geometry.gdop[epoch] <= POOR_GDOP
        ? 'The geometry is good'
        : 'GDOP is within the threshold';
    const balance =
      factor < EVEN_RATIO
        ? 'all level directions are measured about equally'
        : `the weakest direction is ${compassAxis(bearingRad)}, by a factor of ${figures(factor)}`;
    const weakest = `${finding}; ${balance}`;
    const gdopsWithout = inView.map(
      (_, i) => dilutionOfPrecision(inView.toSpliced(i, 1), hasAltimeter(this.run)).gdop,
    );
    const essential = inView.filter((_, i) => Number.isNaN(gdopsWithout[i]));
    if (essential.length > 0) {
      return `${weakest}, and a fix cannot spare ${this.names(essential, 'or')}.`;
    }
    const worstGdop = Math.max(...gdopsWithout);
    const mostNeeded = inView[gdopsWithout.indexOf(worstGdop)];
    return `${weakest}, and without ${this.names([mostNeeded])} GDOP would be ${figures(worstGdop)}.`;
  }

  /** Says how the interval of poor geometry that holds this epoch began, and when it ends. */
  private history(epoch: number): string {
    const { timeS } = this.run;
    const nowS = timeS[epoch];
    const interval = this.intervals.findLast(({ startS }) => startS <= nowS);
    if (!interval) return '';
    const lost = this.changeAt(interval.startS).set;
    const start = lost ? `It began when ${lost} ${this.words.went}, and` : 'It';
    if (!(this.run.sky.geometry.gdop[floorIndex(timeS, interval.endS)] <= this.poorGdop)) {
      return `${start} lasts to the end of the run.`;
    }
    const { risen } = this.changeAt(interval.endS);
    const cause = risen ? `with the ${this.words.coming} of ${risen}` : 'as the satellites move on';
    return `${start} ends at ${seconds(interval.endS)}, in ${duration(interval.endS - nowS)}, ${cause}.`;
  }

  /** Says when the geometry next turns poor. */
  private outlook(epoch: number): string {
    const nowS = this.run.timeS[epoch];
    const next = this.intervals.find(({ startS }) => startS > nowS);
    if (!next) return 'It stays good to the end of the run.';
    const lost = this.changeAt(next.startS).set;
    const cause = lost ? `, with the ${this.words.going} of ${lost}` : '';
    return `It turns poor at ${seconds(next.startS)}, in ${duration(next.startS - nowS)}${cause}.`;
  }

  /** Names the satellites that came into view at a time, and those that left it. */
  private changeAt(timeS: number): { risen: string; set: string } {
    const epoch = floorIndex(this.run.timeS, timeS);
    const before = inViewAt(this.run, Math.max(0, epoch - 1));
    const after = inViewAt(this.run, epoch);
    const missingFrom = (others: SatelliteInView[]) => (each: SatelliteInView) =>
      !others.some(({ satellite }) => satellite === each.satellite);
    return {
      risen: this.names(after.filter(missingFrom(before))),
      set: this.names(before.filter(missingFrom(after))),
    };
  }

  private names(satellites: SatelliteInView[], conjunction: 'and' | 'or' = 'and'): string {
    if (satellites.length > MAX_NAMED_SATELLITES) return `the ${satellites.length} satellites`;
    return listed(
      satellites.map(({ satellite }) => this.run.sky.satellites[satellite].id),
      conjunction,
    );
  }
}

function verbFor(count: number): string {
  return count === 1 ? 'is' : 'are';
}

function weakAxisOf(inView: SatelliteInView[], withAltimeter: boolean): WeakAxis | null {
  const cofactor = cofactorMatrix(inView, withAltimeter);
  if (!cofactor) return null;
  const { major, minor, bearingRad } = principalAxes({
    northNorth: cofactor[0],
    northEast: cofactor[1],
    eastEast: cofactor[5],
  });
  return { bearingRad, dop: major, factor: major / minor };
}

/** The angle between the two satellites that are farthest apart, by the spherical law of cosines. */
function widestAngleRad(inView: SatelliteInView[]): number {
  const cosineBetween = (a: SatelliteInView, b: SatelliteInView): number =>
    Math.sin(a.elevationRad) * Math.sin(b.elevationRad) +
    Math.cos(a.elevationRad) * Math.cos(b.elevationRad) * Math.cos(a.azimuthRad - b.azimuthRad);
  return Math.acos(Math.min(1, ...inView.flatMap((a) => inView.map((b) => cosineBetween(a, b)))));
}

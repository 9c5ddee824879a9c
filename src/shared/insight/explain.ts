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
import { floorIndex } from '../numbers';
import { hasAltimeter, type Run } from '../run/run';
import { POOR_GDOP } from '../run/summary';
import { cofactorMatrix, dilutionOfPrecision } from '../sky/dilution';
import type { SatelliteInView } from '../sky/sky';
import { toDegrees } from '../units';
import { poorGeometryIntervals } from './geometry';
import { describeHearing } from './hearing';
import { inViewAt } from './skyView';
import type { TimeInterval } from '../intervals';

/** The move by which the sentence shows how little the ranges tell. */
const TRIAL_MOVE_M = 100;
/** Below this ratio of the two horizontal DOPs, no one direction is to blame. */
const LOPSIDED_RATIO = 2;
/** Below this ratio, there is no weakest direction to speak of. */
const EVEN_RATIO = 1.2;
/** Ranges change alike if they differ by less than this share of the move. */
const ALIKE_SHARE = 0.4;
const LONGEST_LIST = 8;
const UNKNOWNS = 4;

/** A real receiver also loses satellites that have not set. */
const CHANGE_WORDS = {
  simulated: { went: 'set', going: 'setting', coming: 'rise' },
  real: { went: 'dropped out', going: 'loss', coming: 'gain' },
};

export interface WeakAxis {
  /** Clockwise from north, from 0 up to π. */
  bearingRad: number;
  dop: number;
  /** Its DOP over that of the direction across it. */
  factor: number;
}

export interface Explanation {
  isPoor: boolean;
  /** The horizontal direction that is measured worst; null where there is no fix. */
  weakAxis: WeakAxis | null;
  text: string;
}

/** Says in two sentences why the geometry at an epoch is what it is. */
export class Explainer {
  private readonly intervals: TimeInterval[];
  private readonly words: typeof CHANGE_WORDS.real;

  constructor(
    private readonly run: Run,
    private readonly poorGdop: number,
  ) {
    this.intervals = poorGeometryIntervals(run.recording.timeS, run.geometry.gdop, poorGdop);
    this.words = run.observation ? CHANGE_WORDS.real : CHANGE_WORDS.simulated;
  }

  explain(epoch: number): Explanation {
    const inView = inViewAt(this.run, epoch);
    const weakAxis = weakAxisOf(inView, hasAltimeter(this.run));
    const isPoor = !(this.run.geometry.gdop[epoch] <= this.poorGdop);
    if (!weakAxis) {
      const cause = this.run.observation ? this.noRealFix(inView, epoch) : this.noFix(inView);
      return { isPoor, weakAxis, text: `${cause} ${this.course(epoch)}` };
    }
    const text = isPoor
      ? `${this.heightWeakness(inView) ?? this.weakness(weakAxis, inView)} ${this.course(epoch)}`
      : `${this.strength(weakAxis, inView, epoch)} ${this.outlook(epoch)}`;
    return { isPoor, weakAxis, text };
  }

  private noRealFix(inView: SatelliteInView[], epoch: number): string {
    const hearing = describeHearing(this.run, epoch);
    if (inView.length === 0) return `${hearing}, so there is no fix.`;
    if (inView.length >= UNKNOWNS) {
      return `${hearing}: ${this.names(inView)} lie on one circle of the sky, and give no fix.`;
    }
    return `${hearing}: that gives ${counted(inView.length, 'range')} for ${UNKNOWNS} unknowns, and no fix.`;
  }

  private noFix(inView: SatelliteInView[]): string {
    if (inView.length === 0) return 'No satellite is in view, so only the height is measured.';
    if (inView.length >= 3) {
      return `${this.names(inView)} lie on one line across the sky, and give no fix.`;
    }
    return (
      `Only ${this.names(inView)} ${inView.length === 1 ? 'is' : 'are'} in view: with the altimeter ` +
      `that is ${inView.length + 1} measurements for ${UNKNOWNS} unknowns, and no fix.`
    );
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

  /** What all ranges share passes for clock error, so only their differences measure a move. */
  private weakness({ bearingRad, dop, factor }: WeakAxis, inView: SatelliteInView[]): string {
    const changesM = inView.map(
      ({ azimuthRad, elevationRad }) =>
        TRIAL_MOVE_M * Math.cos(elevationRad) * Math.cos(azimuthRad - bearingRad),
    );
    const spreadM = Math.max(...changesM) - Math.min(...changesM);
    const axis = compassAxis(bearingRad);
    const across = compassAxis((bearingRad + Math.PI / 2) % Math.PI);
    const isLopsided = factor >= LOPSIDED_RATIO;
    const verdict = isLopsided
      ? `The weak direction is ${axis} (${fixed(toDegrees(bearingRad), 0)}°), measured ${figures(factor)} times worse than across it`
      : `No one direction is to blame, with a DOP of ${figures(dop)} ${axis} and ${figures(dop / factor)} across it`;
    const move = `a ${TRIAL_MOVE_M} m move ${axis}`;
    if (spreadM > ALIKE_SHARE * TRIAL_MOVE_M) {
      return `${verdict}: ${move} changes the ranges of ${this.names(inView)} by amounts that differ by up to ${distance(spreadM)}.`;
    }
    const shape = isLopsided
      ? `lie near one ${across} line across the sky`
      : `span only ${fixed(toDegrees(widestAngleRad(inView)), 0)}° of the sky`;
    return `${verdict}: ${this.names(inView)} ${shape}, so ${move} changes their ranges alike to within ${distance(spreadM)}.`;
  }

  private strength(
    { bearingRad, factor }: WeakAxis,
    inView: SatelliteInView[],
    epoch: number,
  ): string {
    const verdict =
      this.run.geometry.gdop[epoch] <= POOR_GDOP
        ? 'The geometry is good'
        : 'GDOP is within the threshold';
    const balance =
      factor < EVEN_RATIO
        ? 'all level directions are measured about equally'
        : `the weakest direction is ${compassAxis(bearingRad)}, by a factor of ${figures(factor)}`;
    const weakest = `${verdict}; ${balance}`;
    const gdopsWithout = inView.map(
      (_, i) => dilutionOfPrecision(inView.toSpliced(i, 1), hasAltimeter(this.run)).gdop,
    );
    const vital = inView.filter((_, i) => Number.isNaN(gdopsWithout[i]));
    if (vital.length > 0) return `${weakest}, and a fix cannot spare ${this.names(vital, 'or')}.`;
    const worstGdop = Math.max(...gdopsWithout);
    const keystone = inView[gdopsWithout.indexOf(worstGdop)];
    return `${weakest}, and without ${this.names([keystone])} GDOP would be ${figures(worstGdop)}.`;
  }

  /** How the spell that holds this epoch began, and when it ends. */
  private course(epoch: number): string {
    const { timeS } = this.run.recording;
    const nowS = timeS[epoch];
    const interval = this.intervals.findLast(({ startS }) => startS <= nowS);
    if (!interval) return '';
    const lost = this.changeAt(interval.startS).set;
    const start = lost ? `It began when ${lost} ${this.words.went}, and` : 'It';
    if (!(this.run.geometry.gdop[floorIndex(timeS, interval.endS)] <= this.poorGdop)) {
      return `${start} lasts to the end of the run.`;
    }
    const { risen } = this.changeAt(interval.endS);
    const cause = risen ? `with the ${this.words.coming} of ${risen}` : 'as the satellites move on';
    return `${start} ends at ${seconds(interval.endS)}, in ${duration(interval.endS - nowS)}, ${cause}.`;
  }

  private outlook(epoch: number): string {
    const nowS = this.run.recording.timeS[epoch];
    const next = this.intervals.find(({ startS }) => startS > nowS);
    if (!next) return 'It stays good to the end of the run.';
    const lost = this.changeAt(next.startS).set;
    const cause = lost ? `, with the ${this.words.going} of ${lost}` : '';
    return `It turns poor at ${seconds(next.startS)}, in ${duration(next.startS - nowS)}${cause}.`;
  }

  private changeAt(timeS: number): { risen: string; set: string } {
    const epoch = floorIndex(this.run.recording.timeS, timeS);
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
    if (satellites.length > LONGEST_LIST) return `the ${satellites.length} satellites`;
    return listed(
      satellites.map(({ satellite }) => this.run.sky.satellites[satellite].id),
      conjunction,
    );
  }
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

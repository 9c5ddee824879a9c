import { compassAxis, distance, duration, figures, fixed, listed, seconds } from '../format';
import { principalAxes } from '../geodesy/errorEllipse';
import { floorIndex } from '../numbers';
import type { Run } from '../run/run';
import { cofactorMatrix, dilutionOfPrecision } from '../sky/dilution';
import type { SatelliteInView } from '../sky/sky';
import { toDegrees } from '../units';
import { poorGeometrySpells } from './geometry';
import { inViewAt } from './skyView';
import type { TimedSpell } from './spells';

/** The move by which the sentence shows how little the ranges tell. */
const TRIAL_MOVE_M = 100;
/** Below this ratio of the two horizontal DOPs, no one direction is to blame. */
const LOPSIDED_RATIO = 2;
const LONGEST_LIST = 5;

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
  private readonly spells: TimedSpell[];

  constructor(
    private readonly run: Run,
    private readonly poorGdop: number,
  ) {
    this.spells = poorGeometrySpells(run.recording.timeS, run.geometry.gdop, poorGdop);
  }

  explain(epoch: number): Explanation {
    const inView = inViewAt(this.run, epoch);
    const weakAxis = weakAxisOf(inView);
    const isPoor = !(this.run.geometry.gdop[epoch] <= this.poorGdop);
    if (!weakAxis) return { isPoor, weakAxis, text: `${this.noFix(inView)} ${this.course(epoch)}` };
    const text = isPoor
      ? `${this.weakness(weakAxis, inView)} ${this.course(epoch)}`
      : `${this.strength(weakAxis, inView)} ${this.outlook(epoch)}`;
    return { isPoor, weakAxis, text };
  }

  private noFix(inView: SatelliteInView[]): string {
    if (inView.length === 0) return 'No satellite is in view, so only the height is measured.';
    if (inView.length >= 3)
      return `${this.names(inView)} lie on one line across the sky, and give no fix.`;
    return (
      `Only ${this.names(inView)} ${inView.length === 1 ? 'is' : 'are'} in view: with the altimeter ` +
      `that is ${inView.length + 1} measurements for 4 unknowns, and no fix.`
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
    const alike = `changes their ranges alike to within ${distance(spreadM)}`;
    if (factor >= LOPSIDED_RATIO) {
      return (
        `The weak direction is ${axis} (${fixed(toDegrees(bearingRad), 0)}°), measured ${figures(factor)} times worse than across it: ` +
        `${this.names(inView)} lie near one ${across} line across the sky, so a ${TRIAL_MOVE_M} m move ${axis} ${alike}.`
      );
    }
    const lowestDeg = toDegrees(Math.min(...inView.map(({ elevationRad }) => elevationRad)));
    return (
      `Horizontal DOP is ${figures(dop)} ${axis} and ${figures(dop / factor)} ${across}: ` +
      `${this.names(inView)} are all ${fixed(Math.floor(lowestDeg), 0)}° or more up, and a ${TRIAL_MOVE_M} m move ${axis} ${alike}.`
    );
  }

  private strength({ bearingRad, factor }: WeakAxis, inView: SatelliteInView[]): string {
    const weakest = `The geometry is good; it is weakest ${compassAxis(bearingRad)}, by a factor of ${figures(factor)}`;
    const gdopsWithout = inView.map((_, i) => dilutionOfPrecision(inView.toSpliced(i, 1)).gdop);
    const vital = inView.filter((_, i) => Number.isNaN(gdopsWithout[i]));
    if (vital.length > 0) return `${weakest}, and cannot spare ${this.names(vital, 'or')}.`;
    const worstGdop = Math.max(...gdopsWithout);
    const keystone = inView[gdopsWithout.indexOf(worstGdop)];
    return `${weakest}, and without ${this.names([keystone])} GDOP would be ${figures(worstGdop)}.`;
  }

  /** How the spell that holds this epoch began, and when it ends. */
  private course(epoch: number): string {
    const { timeS } = this.run.recording;
    const nowS = timeS[epoch];
    const spell = this.spells.findLast(({ startS }) => startS <= nowS);
    if (!spell) return '';
    const lost = this.changeAt(spell.startS).set;
    const start = lost ? `It began when ${lost} set, and` : 'It';
    if (!(this.run.geometry.gdop[floorIndex(timeS, spell.endS)] <= this.poorGdop)) {
      return `${start} lasts to the end of the run.`;
    }
    const { risen } = this.changeAt(spell.endS);
    const cause = risen ? `with the rise of ${risen}` : 'as the satellites spread';
    return `${start} ends at ${seconds(spell.endS)}, in ${duration(spell.endS - nowS)}, ${cause}.`;
  }

  private outlook(epoch: number): string {
    const nowS = this.run.recording.timeS[epoch];
    const next = this.spells.find(({ startS }) => startS > nowS);
    if (!next) return 'It stays good to the end of the run.';
    const lost = this.changeAt(next.startS).set;
    const cause = lost ? `, with the setting of ${lost}` : '';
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

function weakAxisOf(inView: SatelliteInView[]): WeakAxis | null {
  const cofactor = cofactorMatrix(inView, true);
  if (!cofactor) return null;
  const { major, minor, bearingRad } = principalAxes({
    northNorth: cofactor.get(0, 0),
    northEast: cofactor.get(0, 1),
    eastEast: cofactor.get(1, 1),
  });
  return { bearingRad, dop: major, factor: major / minor };
}

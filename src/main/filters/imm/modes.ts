import { MANOEUVRE_BETA_PER_S, type Dynamics } from '../models/modeMotion';

export interface Mode extends Dynamics {
  /** Of its column in the solution. */
  name: string;
  /** How often the aircraft goes from this mode to each, per second. */
  ratesPerS: readonly number[];
}

export interface ModeSettings {
  /** Of the white acceleration in cruise. */
  qv: number;
  /** Of the jerk in a manoeuvre. */
  qa: number;
  /** The mean length of a cruise, in s. */
  cruiseTime: number;
}

/** The shares of cruises that end in each mode. */
const CRUISE_ENDINGS = [0, 0.7, 0.15, 0.15];
/** Rolling into a turn gives several m/s² within a step. */
const SHARP_JERK_FACTOR = 100;
/** Aircraft turn far harder than they pull up. */
const SHARP_VERTICAL_JERK_FACTOR = 10;

/**
 * From calm to rough. Cruise is a great circle at a steady speed and climb, and carries the fix
 * through poor geometry. It is seldom left, and regained only by way of gentle flight, so that
 * mixing leaks little of the others' noise into it.
 */
export function modesOf({ qv, qa, cruiseTime }: ModeSettings): Mode[] {
  return [
    {
      name: 'modeCruise',
      betaPerS: 1,
      level: { jerkM2ps5: 0, accelerationM2ps3: qv },
      vertical: { jerkM2ps5: 0, accelerationM2ps3: qv },
      ratesPerS: CRUISE_ENDINGS.map((share) => share / cruiseTime),
    },
    {
      name: 'modeGentle',
      betaPerS: MANOEUVRE_BETA_PER_S,
      level: { jerkM2ps5: 1e-3, accelerationM2ps3: 1e-3 },
      vertical: { jerkM2ps5: 1e-3, accelerationM2ps3: 1e-3 },
      ratesPerS: [0.05, 0, 0.005, 0.005],
    },
    {
      name: 'modeManoeuvre',
      betaPerS: MANOEUVRE_BETA_PER_S,
      level: { jerkM2ps5: qa, accelerationM2ps3: 0.3 },
      vertical: { jerkM2ps5: qa, accelerationM2ps3: 0.3 },
      ratesPerS: [0, 0.03, 0, 0.02],
    },
    {
      name: 'modeSharp',
      betaPerS: MANOEUVRE_BETA_PER_S,
      level: { jerkM2ps5: SHARP_JERK_FACTOR * qa, accelerationM2ps3: 1 },
      vertical: { jerkM2ps5: SHARP_VERTICAL_JERK_FACTOR * qa, accelerationM2ps3: 1 },
      ratesPerS: [0, 0, 0.2, 0],
    },
  ];
}

/** The chance of each mode after a step, by the mode before it: row i, column j is i to j. */
export function switchingOver(modes: readonly Mode[], stepS: number): number[][] {
  return modes.map(({ ratesPerS }, from) => {
    const leavingPerS = ratesPerS.reduce((sum, rate) => sum + rate);
    const leaves = -Math.expm1(-leavingPerS * stepS);
    return ratesPerS.map((rate, to) => (to === from ? 1 - leaves : (leaves * rate) / leavingPerS));
  });
}

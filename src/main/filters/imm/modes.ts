import { MANOEUVRE_BETA_PER_S, type Dynamics } from '../models/modeMotion';

/**
 * One of the IMM filter's motion models. Modes follow one another as a Markov chain in continuous
 * time.
 */
export interface Mode extends Dynamics {
  /** This channel of the solution holds the mode's probability. */
  channelId: string;
  /** These are the rates at which the aircraft goes from this mode to each mode. */
  ratesPerS: readonly number[];
}

export interface ModeSettings {
  /** The spectral density of the white acceleration in cruise, in m²/s³. */
  qv: number;
  /** The spectral density of the jerk in a manoeuvre, in m²/s⁵. */
  qa: number;
  /** The mean length of a cruise, in s. */
  cruiseTime: number;
}

/** These are the shares of cruises that end in each mode. */
const CRUISE_ENDINGS = [0, 0.7, 0.15, 0.15];
/** Rolling into a turn changes the acceleration by several m/s² within a step. */
const SHARP_JERK_FACTOR = 100;
/** Aircraft turn far harder than they pull up. */
const SHARP_VERTICAL_JERK_FACTOR = 10;

/**
 * The four modes, in order of rising process noise. Cruise is a great circle at a steady speed and
 * climb, and is what carries the solution through poor geometry. It is seldom left, and is entered
 * only from gentle flight, so that mixing leaks little of the other modes' covariance into it.
 */
export function modesOf({ qv, qa, cruiseTime }: ModeSettings): Mode[] {
  return [
    {
      channelId: 'modeCruise',
      betaPerS: 1,
      level: { jerkM2ps5: 0, accelerationM2ps3: qv },
      vertical: { jerkM2ps5: 0, accelerationM2ps3: qv },
      ratesPerS: CRUISE_ENDINGS.map((share) => share / cruiseTime),
    },
    {
      channelId: 'modeGentle',
      betaPerS: MANOEUVRE_BETA_PER_S,
      level: { jerkM2ps5: 1e-3, accelerationM2ps3: 1e-3 },
      vertical: { jerkM2ps5: 1e-3, accelerationM2ps3: 1e-3 },
      ratesPerS: [0.05, 0, 0.005, 0.005],
    },
    {
      channelId: 'modeManoeuvre',
      betaPerS: MANOEUVRE_BETA_PER_S,
      level: { jerkM2ps5: qa, accelerationM2ps3: 0.3 },
      vertical: { jerkM2ps5: qa, accelerationM2ps3: 0.3 },
      ratesPerS: [0, 0.03, 0, 0.02],
    },
    {
      channelId: 'modeSharp',
      betaPerS: MANOEUVRE_BETA_PER_S,
      level: { jerkM2ps5: SHARP_JERK_FACTOR * qa, accelerationM2ps3: 1 },
      vertical: { jerkM2ps5: SHARP_VERTICAL_JERK_FACTOR * qa, accelerationM2ps3: 1 },
      ratesPerS: [0, 0, 0.2, 0],
    },
  ];
}

/**
 * The probability pᵢⱼ of going from mode i to mode j in one step, allowing for at most one change.
 * With λᵢ the sum of the rates λᵢⱼ, pᵢᵢ = e^(−λᵢ Δt), and the rest is shared out in proportion to
 * the rates.
 */
export function transitionProbabilities(modes: readonly Mode[], stepS: number): number[][] {
  return modes.map(({ ratesPerS }, from) => {
    const leavingPerS = ratesPerS.reduce((sum, rate) => sum + rate);
    const leaves = -Math.expm1(-leavingPerS * stepS);
    return ratesPerS.map((rate, to) => (to === from ? 1 - leaves : (leaves * rate) / leavingPerS));
  });
}

import type { Dynamics } from '../models/modeMotion';

export interface Mode extends Dynamics {
  /** Of its column in the solution. */
  name: string;
  /** How often the aircraft goes from this mode to each, per second. */
  ratesPerS: number[];
}

export const MODES: Mode[] = [
  {
    name: 'modeCruise',
    jerkDensityM2ps5: 0,
    betaPerS: 1,
    accelerationDensityM2ps3: 2.5e-5,
    verticalShare: 1,
    ratesPerS: [0, 1e-4, 2e-5, 2e-5],
  },
  {
    name: 'modeGentle',
    jerkDensityM2ps5: 1e-3,
    betaPerS: 0.1,
    accelerationDensityM2ps3: 1e-3,
    verticalShare: 1,
    ratesPerS: [0.02, 0, 0.005, 0.005],
  },
  {
    name: 'modeManoeuvre',
    jerkDensityM2ps5: 0.1,
    betaPerS: 0.1,
    accelerationDensityM2ps3: 0.1,
    verticalShare: 1,
    ratesPerS: [0, 0.03, 0, 0.02],
  },
  {
    name: 'modeSharp',
    jerkDensityM2ps5: 5,
    betaPerS: 0.1,
    accelerationDensityM2ps3: 1,
    verticalShare: 0.1,
    ratesPerS: [0, 0, 0.2, 0],
  },
];

/** The chance of each mode after a step, by the mode before it: row i, column j is i to j. */
export function switchingOver(modes: readonly Mode[], stepS: number): number[][] {
  return modes.map(({ ratesPerS }, from) => {
    const leavingPerS = ratesPerS.reduce((sum, rate) => sum + rate);
    const leaves = -Math.expm1(-leavingPerS * stepS);
    return ratesPerS.map((rate, to) => (to === from ? 1 - leaves : (leaves * rate) / leavingPerS));
  });
}

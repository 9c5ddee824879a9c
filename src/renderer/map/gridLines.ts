import { roundStep } from '@shared/numbers';
import { toDegrees, toRadians } from '@shared/units';

const WIDEST_GAP_PX = 260;

export interface GridLines {
  anglesRad: number[];
  /** Enough to tell their labels apart. */
  decimals: number;
}

/** Round angles, over a range that takes up `lengthPx` of the screen. */
export function gridLines(fromRad: number, toRad: number, lengthPx: number): GridLines {
  const roundDeg = roundStep((toDegrees(toRad - fromRad) * WIDEST_GAP_PX) / lengthPx);
  // Steps of 50° and more do not divide the circle.
  const stepDeg = roundDeg >= 50 ? 60 : roundDeg;
  return linesEvery(stepDeg, fromRad, toRad);
}

export function linesEvery(stepDeg: number, fromRad: number, toRad: number): GridLines {
  const stepRad = toRadians(stepDeg);
  const first = Math.ceil(fromRad / stepRad);
  const length = Math.floor(toRad / stepRad) - first + 1;
  return {
    anglesRad: Array.from({ length }, (_, i) => (first + i) * stepRad),
    decimals: Math.max(0, -Math.floor(Math.log10(stepDeg))),
  };
}

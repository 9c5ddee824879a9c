/**
 * Positions as points on a sphere, each along its own vertical (the n-vector of Gade 2010). Lines
 * and averages among them have no trouble at a pole or at longitude 180.
 */
import { toRadians } from '../units';
import { setVector, type Vector3 } from './vector';

export const MEAN_RADIUS_M = 6_371_000;

/** Columns of x, y and z. */
export type Points = [Float64Array, Float64Array, Float64Array];

export function emptyPoints(length: number): Points {
  return [new Float64Array(length), new Float64Array(length), new Float64Array(length)];
}

export function pointsOf(latDeg: ArrayLike<number>, lonDeg: ArrayLike<number>): Points {
  const [xM, yM, zM] = emptyPoints(latDeg.length);
  for (let i = 0; i < latDeg.length; i++) {
    const fromAxisM = MEAN_RADIUS_M * Math.cos(toRadians(latDeg[i]));
    xM[i] = fromAxisM * Math.cos(toRadians(lonDeg[i]));
    yM[i] = fromAxisM * Math.sin(toRadians(lonDeg[i]));
    zM[i] = MEAN_RADIUS_M * Math.sin(toRadians(latDeg[i]));
  }
  return [xM, yM, zM];
}

export function readPoint(out: Vector3, points: Points, i: number): Vector3 {
  return setVector(out, points[0][i], points[1][i], points[2][i]);
}

export function writePoint(points: Points, i: number, { x, y, z }: Vector3): void {
  points[0][i] = x;
  points[1][i] = y;
  points[2][i] = z;
}

/** The great-circle distance between points i and j. */
export function distanceM(points: Points, i: number, j: number): number {
  let chordM2 = 0;
  for (const axis of points) chordM2 += (axis[j] - axis[i]) ** 2;
  return 2 * MEAN_RADIUS_M * Math.asin(Math.min(1, Math.sqrt(chordM2) / (2 * MEAN_RADIUS_M)));
}

/** The distance from the first point to each, by way of those between. */
export function distancesAlongM(points: Points): Float64Array {
  const alongM = new Float64Array(points[0].length);
  for (let i = 1; i < alongM.length; i++) alongM[i] = alongM[i - 1] + distanceM(points, i - 1, i);
  return alongM;
}

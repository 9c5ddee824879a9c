import { clamp } from '@shared/numbers';
import { toRadians } from '@shared/units';
import { WORLD_WIDTH_M, type Projection } from './world';

/** A few metres short of the pole. Mercator keeps shapes, so a close view works up to here. */
export const MAX_LAT_DEG = 89.99995;

/** From the corner at 180° W, 85.05° N. */
export function worldX(lonRad: number): number {
  return 0.5 + lonRad / (2 * Math.PI);
}

export function worldY(latRad: number): number {
  const limitRad = toRadians(MAX_LAT_DEG);
  return 0.5 - Math.asinh(Math.tan(clamp(latRad, -limitRad, limitRad))) / (2 * Math.PI);
}

export function lonRadAt(x: number): number {
  return (x - 0.5) * 2 * Math.PI;
}

export function latRadAt(y: number): number {
  return Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI));
}

export const MERCATOR: Projection = {
  isCylindrical: true,
  pointAt: (latRad, lonRad) => ({ x: worldX(lonRad), y: worldY(latRad) }),
  placeAt: (x, y) => ({ latRad: latRadAt(y), lonRad: lonRadAt(x) }),
  unitsPerMetreAt: (_x, y) => 1 / (WORLD_WIDTH_M * Math.cos(latRadAt(y))),
  northRadAt: () => 0,
};

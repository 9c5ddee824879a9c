import { clamp, wrapAngle } from '@shared/numbers';
import type { Track } from '@shared/run/track';
import { toRadians } from '@shared/units';

/** A few metres short of the pole. Mercator keeps shapes, so a close view works up to here. */
export const MAX_LAT_DEG = 89.99995;

/** Points in units of the world's width, from the corner at 180° W, 85.05° N. */
export interface WorldLine {
  x: Float64Array;
  y: Float64Array;
}

export interface WorldBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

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

/** Longitude runs on past ±180°: in step with `guide` if there is one, else with the track itself. */
export function projectTrack(
  { latRad, lonRad }: Pick<Track, 'latRad' | 'lonRad'>,
  guide?: WorldLine,
): WorldLine {
  let previousRad = lonRad[0];
  const x = lonRad.map((eachRad, epoch) => {
    const nearRad = guide ? lonRadAt(guide.x[epoch]) : previousRad;
    previousRad = nearRad + wrapAngle(eachRad - nearRad);
    return worldX(previousRad);
  });
  return { x, y: latRad.map(worldY) };
}

export function boxAround({ x, y }: WorldLine): WorldBox {
  const box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (let i = 0; i < x.length; i++) {
    box.minX = Math.min(box.minX, x[i]);
    box.minY = Math.min(box.minY, y[i]);
    box.maxX = Math.max(box.maxX, x[i]);
    box.maxY = Math.max(box.maxY, y[i]);
  }
  return box;
}

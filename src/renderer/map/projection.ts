/** The Mercator and polar stereographic projections of a sphere, and the choice between them. */
import type { Track } from '@shared/geodesy/track';
import { wrapAngle, clamp } from '@shared/numbers';
import { toRadians } from '@shared/units';
import { WORLD_WIDTH_M, type Projection, type WorldLine, type WorldPoint } from './world';

/**
 * This is a few metres short of the pole. Mercator keeps shapes, so a close view works up to here.
 */
export const MAX_LAT_DEG = 89.99995;

/** Mercator's x and y are measured from its corner at 180° W, 85.05° N. */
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
  latLonAt: (x, y) => ({ latRad: latRadAt(y), lonRad: lonRadAt(x) }),
  unitsPerMetreAt: (_x, y) => 1 / (WORLD_WIDTH_M * Math.cos(latRadAt(y))),
  northRadAt: () => 0,
};

export const POLE: WorldPoint = { x: 0.5, y: 0.5 };

/** `side` is 1 for north and −1 for south. Greenwich is below the North Pole, and above the South. */
function polarStereographic(side: number): Projection {
  const lonRadAt = (x: number, y: number): number => Math.atan2(x - POLE.x, side * (y - POLE.y));
  /** Gives the tangent of half the angle from the pole. */
  const tangentAt = (x: number, y: number): number => Math.PI * Math.hypot(x - POLE.x, y - POLE.y);
  return {
    isCylindrical: false,
    farPoleRad: (-side * Math.PI) / 2,
    pointAt(latRad, lonRad) {
      const radius = Math.tan(Math.PI / 4 - (side * latRad) / 2) / Math.PI;
      return {
        x: POLE.x + radius * Math.sin(lonRad),
        y: POLE.y + side * radius * Math.cos(lonRad),
      };
    },
    latLonAt: (x, y) => ({
      latRad: side * (Math.PI / 2 - 2 * Math.atan(tangentAt(x, y))),
      lonRad: lonRadAt(x, y),
    }),
    unitsPerMetreAt: (x, y) => (1 + tangentAt(x, y) ** 2) / WORLD_WIDTH_M,
    northRadAt: (x, y) => -side * lonRadAt(x, y),
  };
}

export const NORTH_POLAR = polarStereographic(1);
export const SOUTH_POLAR = polarStereographic(-1);

export type GroundTrack = Pick<Track, 'latRad' | 'lonRad'>;

/** At this latitude, Mercator already stretches the ground six times. */
const POLAR_LAT_RAD = toRadians(80);

/**
 * A track that comes near one pole gets a polar map. No polar map can hold one that comes near
 * both.
 */
export function projectionFor({ latRad }: GroundTrack): Projection {
  const isArctic = latRad.some((eachRad) => eachRad > POLAR_LAT_RAD);
  const isAntarctic = latRad.some((eachRad) => eachRad < -POLAR_LAT_RAD);
  if (isArctic === isAntarctic) return MERCATOR;
  return isArctic ? NORTH_POLAR : SOUTH_POLAR;
}

/**
 * Longitude is unwrapped past ±180°, so that the line has no jump. With a `guide`, each point is put in
 * the same copy of the world as the guide's point at `guideIndexOf`.
 */
export function projectTrack(
  projection: Projection,
  { latRad, lonRad }: GroundTrack,
  guide?: WorldLine,
  guideIndexOf = (index: number): number => index,
): WorldLine {
  const line = { x: new Float64Array(latRad.length), y: new Float64Array(latRad.length) };
  let nearRad = lonRad[0];
  for (let i = 0; i < latRad.length; i++) {
    if (guide) {
      const near = guideIndexOf(i);
      nearRad = projection.latLonAt(guide.x[near], guide.y[near]).lonRad;
    }
    nearRad += wrapAngle(lonRad[i] - nearRad);
    const { x, y } = projection.pointAt(latRad[i], nearRad);
    line.x[i] = x;
    line.y[i] = y;
  }
  return line;
}

/**
 * Every map is drawn on one plane, the world. Its unit is the width of a Mercator map, and y runs
 * down.
 */

/** The length of the equator of Leaflet's sphere. */
export const WORLD_WIDTH_M = 2 * Math.PI * 6_378_137;

export interface WorldPoint {
  x: number;
  y: number;
}

/** A point that does not exist has NaN for x, and breaks the line. */
export interface WorldLine {
  x: Float64Array;
  y: Float64Array;
  /** A point with a 1 here is not joined to the point before it. */
  isAfterGap?: Uint8Array;
}

export interface WorldBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Each projection is conformal, so a small ellipse needs only to be scaled and turned. */
export interface Projection {
  /** It is true if the world repeats to the east and the west, as online tiles do. */
  isCylindrical: boolean;
  /** A polar projection runs off to infinity at this latitude, that of the opposite pole. */
  farPoleRad?: number;
  pointAt: (latRad: number, lonRad: number) => WorldPoint;
  latLonAt: (x: number, y: number) => { latRad: number; lonRad: number };
  unitsPerMetreAt: (x: number, y: number) => number;
  /** Gives the direction of north, clockwise from straight up. */
  northRadAt: (x: number, y: number) => number;
}

export const NO_LINE: WorldLine = { x: new Float64Array(), y: new Float64Array() };

/** The box that holds points `first` to `last`, leaving out those that do not exist. */
export function boxAround({ x, y }: WorldLine, first = 0, last = x.length - 1): WorldBox {
  const box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (let i = first; i <= last; i++) {
    if (Number.isNaN(x[i])) continue;
    box.minX = Math.min(box.minX, x[i]);
    box.minY = Math.min(box.minY, y[i]);
    box.maxX = Math.max(box.maxX, x[i]);
    box.maxY = Math.max(box.maxY, y[i]);
  }
  return box;
}

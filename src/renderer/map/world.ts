/** The plane that every map is drawn on. Its unit is the width of Mercator's world, and y runs down. */

/** The length of the equator of Leaflet's sphere. */
export const WORLD_WIDTH_M = 2 * Math.PI * 6_378_137;

export interface WorldPoint {
  x: number;
  y: number;
}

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

/** One that keeps shapes, so that a small ellipse needs only a scale and a turn. */
export interface Projection {
  /** Whether the world repeats to the east and the west, as online tiles do. */
  isCylindrical: boolean;
  /** The latitude at which it runs off to infinity, if that is only one of the poles. */
  farPoleRad?: number;
  pointAt: (latRad: number, lonRad: number) => WorldPoint;
  placeAt: (x: number, y: number) => { latRad: number; lonRad: number };
  unitsPerMetreAt: (x: number, y: number) => number;
  /** Clockwise from straight up. */
  northRadAt: (x: number, y: number) => number;
}

export const NO_LINE: WorldLine = { x: new Float64Array(), y: new Float64Array() };

/** Of points `first` to `last`, leaving out those that do not exist. */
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

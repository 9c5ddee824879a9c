import { WORLD_WIDTH_M, type Projection, type WorldPoint } from './world';

export const POLE: WorldPoint = { x: 0.5, y: 0.5 };

/** `side` is 1 for north and −1 for south. Greenwich is below the North Pole, and above the South. */
function polarStereographic(side: number): Projection {
  const lonRadAt = (x: number, y: number): number => Math.atan2(x - POLE.x, side * (y - POLE.y));
  /** The tangent of half the angle from the pole. */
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
    placeAt: (x, y) => ({
      latRad: side * (Math.PI / 2 - 2 * Math.atan(tangentAt(x, y))),
      lonRad: lonRadAt(x, y),
    }),
    unitsPerMetreAt: (x, y) => (1 + tangentAt(x, y) ** 2) / WORLD_WIDTH_M,
    northRadAt: (x, y) => -side * lonRadAt(x, y),
  };
}

export const NORTH_POLAR = polarStereographic(1);
export const SOUTH_POLAR = polarStereographic(-1);

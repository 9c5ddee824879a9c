import type { Run } from '@shared/run/run';
/** Sizes a canvas to its box at the screen's resolution, and clears it. Drawing is in CSS pixels. */
export function prepareCanvas(
  canvas: HTMLCanvasElement,
  widthPx: number,
  heightPx: number,
): CanvasRenderingContext2D {
  const width = Math.round(widthPx * devicePixelRatio);
  const height = Math.round(heightPx * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });

  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas');
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = 'round';
  return context;
}

/** Adds an × to a path. */
export function traceCross(path: CanvasPath, xPx: number, yPx: number, armPx: number): void {
  for (const risePx of [armPx, -armPx]) {
    path.moveTo(xPx - armPx, yPx - risePx);
    path.lineTo(xPx + armPx, yPx + risePx);
  }
}

/** This outlines the right half of an aircraft that points up, in pixels. */
// prettier-ignore
const HALF_OUTLINE = [
  [0, -11], [1.6, -8.5], [1.6, -3.5], [10.5, 2.5], [10.5, 4.5], [1.6, 2], [1.2, 7], [4, 9.3], [4, 10.8], [0, 9.6],
];

/** A square with this side holds the symbol. */
export const AIRCRAFT_SYMBOL_PX = 26;

/** Draws an aircraft about the origin. */
function drawAircraftSymbol(
  context: CanvasRenderingContext2D,
  color: string,
  haloColor: string,
): void {
  context.beginPath();
  for (const [x, y] of HALF_OUTLINE) context.lineTo(x, y);
  for (const [x, y] of HALF_OUTLINE.toReversed()) context.lineTo(-x, y);
  context.closePath();
  context.strokeStyle = haloColor;
  context.lineWidth = 3;
  context.stroke();
  context.fillStyle = color;
  context.fill();
}

const RING_RADIUS_PX = 8;

/**
 * A simulated receiver is drawn as an aircraft. A real receiver may be on anything, so it gets a
 * ring.
 */
export function drawReceiverSymbol(
  context: CanvasRenderingContext2D,
  { path }: Pick<Run, 'path'>,
  color: string,
  haloColor: string,
): void {
  // Only a vehicle whose attitude is known gets a symbol that points.
  if (path.attitude) {
    drawAircraftSymbol(context, color, haloColor);
    return;
  }
  context.beginPath();
  context.arc(0, 0, RING_RADIUS_PX, 0, 2 * Math.PI);
  context.strokeStyle = haloColor;
  context.lineWidth = 6;
  context.stroke();
  context.strokeStyle = color;
  context.lineWidth = 3;
  context.stroke();
}

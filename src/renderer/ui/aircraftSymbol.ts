/** This outlines the right half of an aircraft that points up, in pixels. */
// prettier-ignore
const HALF_OUTLINE = [
  [0, -11], [1.6, -8.5], [1.6, -3.5], [10.5, 2.5], [10.5, 4.5], [1.6, 2], [1.2, 7], [4, 9.3], [4, 10.8], [0, 9.6],
];

/** A square with this side holds the symbol. */
export const AIRCRAFT_SYMBOL_PX = 26;

/** Draws an aircraft about the origin. */
export function drawAircraftSymbol(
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

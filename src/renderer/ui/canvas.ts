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

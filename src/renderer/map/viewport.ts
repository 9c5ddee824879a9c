import type { Projection, WorldBox, WorldLine } from './world';

/** Enough that a wide stroke outside does not reach in. */
export const MARGIN_PX = 8;

/** The part of the world that a map shows, and how it falls on the screen. */
export class Viewport {
  readonly box: WorldBox;

  constructor(
    readonly projection: Projection,
    readonly worldPx: number,
    minX: number,
    minY: number,
    readonly widthPx: number,
    readonly heightPx: number,
  ) {
    this.box = { minX, minY, maxX: minX + widthPx / worldPx, maxY: minY + heightPx / worldPx };
  }

  get pixelsPerMetre(): number {
    const { minX, minY, maxX, maxY } = this.box;
    return this.pixelsPerMetreAt((minX + maxX) / 2, (minY + maxY) / 2);
  }

  pixelsPerMetreAt(x: number, y: number): number {
    return this.worldPx * this.projection.unitsPerMetreAt(x, y);
  }

  screenX(x: number): number {
    return (x - this.box.minX) * this.worldPx;
  }

  screenY(y: number): number {
    return (y - this.box.minY) * this.worldPx;
  }

  overlaps({ minX, minY, maxX, maxY }: WorldBox, marginPx = 0): boolean {
    const { box } = this;
    const margin = marginPx / this.worldPx;
    const overlapsInX = minX - margin <= box.maxX && maxX + margin >= box.minX;
    return overlapsInX && minY - margin <= box.maxY && maxY + margin >= box.minY;
  }

  /** This view moved by whole worlds, once for each copy of the world that may show in it. */
  copies(): Viewport[] {
    const { projection, worldPx, box, widthPx, heightPx } = this;
    if (!projection.isCylindrical) return [this];
    const copies: Viewport[] = [];
    for (let turn = Math.floor(box.minX) - 1; turn <= Math.floor(box.maxX) + 1; turn++) {
      copies.push(new Viewport(projection, worldPx, box.minX - turn, box.minY, widthPx, heightPx));
    }
    return copies;
  }

  /** A bit for each side of the view that the point is beyond, as in Cohen-Sutherland clipping. */
  sidesBeyond(xPx: number, yPx: number, marginPx = MARGIN_PX): number {
    const horizontal = Number(xPx < -marginPx) | (Number(xPx > this.widthPx + marginPx) << 1);
    const vertical = Number(yPx < -marginPx) | (Number(yPx > this.heightPx + marginPx) << 1);
    return horizontal | (vertical << 2);
  }

  /**
   * Adds points `first` to `last` to a path, with a gap where they do not exist. It leaves out
   * those that cannot show: within a pixel of the one before, or in a run beyond one side.
   */
  trace(path: CanvasPath, { x, y }: WorldLine, first = 0, last = x.length - 1): void {
    let drawnX = NaN;
    let drawnY = NaN;
    let drawnSides = 0;
    for (let i = first; i <= last; i++) {
      if (Number.isNaN(x[i])) continue;
      const isStart = i === first || Number.isNaN(x[i - 1]);
      const xPx = this.screenX(x[i]);
      const yPx = this.screenY(y[i]);
      const sides = this.sidesBeyond(xPx, yPx);
      if (!isStart && i < last && !Number.isNaN(x[i + 1])) {
        const nextSides = this.sidesBeyond(this.screenX(x[i + 1]), this.screenY(y[i + 1]));
        if (drawnSides & sides & nextSides) continue;
        if (Math.abs(xPx - drawnX) + Math.abs(yPx - drawnY) < 1) continue;
      }
      if (isStart) path.moveTo(xPx, yPx);
      else path.lineTo(xPx, yPx);
      drawnX = xPx;
      drawnY = yPx;
      drawnSides = sides;
    }
  }
}

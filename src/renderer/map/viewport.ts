import { boxAround, type Projection, type WorldBox, type WorldLine } from './world';

/** A stroke that is farther than this outside the view does not reach into it. */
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

  /**
   * A cylindrical world repeats. This gives the view as shifted onto each copy that may show in it.
   */
  copies(): Viewport[] {
    const { projection, worldPx, box, widthPx, heightPx } = this;
    if (!projection.isCylindrical) return [this];
    const copies: Viewport[] = [];
    for (let turn = Math.floor(box.minX) - 1; turn <= Math.floor(box.maxX) + 1; turn++) {
      copies.push(new Viewport(projection, worldPx, box.minX - turn, box.minY, widthPx, heightPx));
    }
    return copies;
  }

  /**
   * Gives a bit for each side of the view that the point is beyond, as in Cohen-Sutherland
   * clipping.
   */
  sidesBeyond(xPx: number, yPx: number, marginPx = MARGIN_PX): number {
    const horizontal = Number(xPx < -marginPx) | (Number(xPx > this.widthPx + marginPx) << 1);
    const vertical = Number(yPx < -marginPx) | (Number(yPx > this.heightPx + marginPx) << 1);
    return horizontal | (vertical << 2);
  }

  /**
   * Adds points `first` to `last` to a path, and lifts the pen at each gap. It leaves out a point that
   * is within a pixel of the one before, or is beyond the same side of the view as both its neighbours.
   */
  trace(path: CanvasPath, { x, y, isAfterGap }: WorldLine, first = 0, last = x.length - 1): void {
    let drawnX = NaN;
    let drawnY = NaN;
    let drawnSides = 0;
    for (let i = first; i <= last; i++) {
      if (Number.isNaN(x[i])) continue;
      const isStart = i === first || Number.isNaN(x[i - 1]) || isAfterGap?.[i] === 1;
      const isEnd = i === last || Number.isNaN(x[i + 1]) || isAfterGap?.[i + 1] === 1;
      const xPx = this.screenX(x[i]);
      const yPx = this.screenY(y[i]);
      const sides = this.sidesBeyond(xPx, yPx);
      if (!isStart && !isEnd) {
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

/**
 * A close view is painted at every seek, so a long track is cut into blocks that can be skipped
 * whole.
 */
const BLOCK_POINTS = 256;

export interface Span {
  first: number;
  last: number;
}

/** A block shares its last point with the next one, so that every segment is within some block. */
interface Block extends Span {
  box: WorldBox;
}

const knownBlocks = new WeakMap<WorldLine, Block[]>();

function blocksOf(line: WorldLine): Block[] {
  const known = knownBlocks.get(line);
  if (known) return known;
  const blocks: Block[] = [];
  for (let first = 0; first < line.x.length; first += BLOCK_POINTS) {
    const last = Math.min(first + BLOCK_POINTS, line.x.length - 1);
    blocks.push({ first, last, box: boxAround(line, first, last) });
  }
  knownBlocks.set(line, blocks);
  return blocks;
}

/**
 * Gives spans of points, in order, that hold all of the line that is in the view or within a margin
 * of it.
 */
export function spansInSight(viewport: Viewport, line: WorldLine, marginPx: number): Span[] {
  const spans: Span[] = [];
  for (const { first, last, box } of blocksOf(line)) {
    if (!viewport.overlaps(box, marginPx)) continue;
    const previous = spans.at(-1);
    if (previous?.last === first) previous.last = last;
    else spans.push({ first, last });
  }
  return spans;
}

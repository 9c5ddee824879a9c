import { canvasFont, type Palette } from '../ui/palette';
import type { Atlas, Outline, ProjectedBasemap } from './basemap';
import { paintGrid } from './paintGrid';
import type { Viewport } from './viewport';

/** The outlines are good to about 3 km. Closer in than this, they would mislead. */
const FINEST_OUTLINE_M_PER_PX = 60;
const AREA_PER_PLACE_PX2 = 22_000;
const PLACE_CLEARANCE_PX = { x: 96, y: 34 };

export interface Ground {
  /** It is null until it has loaded. */
  atlas: Atlas | null;
  palette: Palette;
}

/** Paints all that lies under a track or a route: outlines, the grid, and the names of towns. */
export function paintGround(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  ground: Ground,
): void {
  const { atlas, palette } = ground;
  paintOutlines(context, viewport, ground);
  paintGrid(context, viewport, palette);
  if (atlas) paintPlaces(context, viewport, atlas(viewport.projection), palette);
}

export function paintOutlines(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  { atlas, palette }: Ground,
): void {
  const hasOutlines = atlas !== null && 1 / viewport.pixelsPerMetre >= FINEST_OUTLINE_M_PER_PX;
  context.fillStyle = hasOutlines ? palette.water : palette.land;
  context.fillRect(0, 0, viewport.widthPx, viewport.heightPx);
  if (!hasOutlines) return;

  const basemap = atlas(viewport.projection);
  const copies = viewport.copies();
  const pathOf = (outlines: Outline[]): Path2D => {
    const path = new Path2D();
    for (const copy of copies) {
      for (const outline of outlines) if (copy.overlaps(outline.box)) copy.trace(path, outline);
    }
    return path;
  };
  const stroke = (outlines: Outline[], color: string, widthPx: number): void => {
    context.strokeStyle = color;
    context.lineWidth = widthPx;
    context.stroke(pathOf(outlines));
  };
  context.fillStyle = palette.land;
  context.fill(pathOf(basemap.land), 'evenodd');
  stroke(basemap.rivers, palette.water, 1);
  stroke(basemap.stateBorders, palette.border, 0.6);
  context.fillStyle = palette.water;
  context.fill(pathOf(basemap.lakes), 'evenodd');
  stroke(basemap.countryBorders, palette.border, 1);
}

/** Names the largest towns that fit without crowding. The basemap lists them by size. */
function paintPlaces(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  basemap: ProjectedBasemap,
  palette: Palette,
): void {
  const { projection, box, widthPx, heightPx } = viewport;
  const centreX = (box.minX + box.maxX) / 2;
  const shown: { xPx: number; yPx: number }[] = [];
  context.font = canvasFont(11);
  context.fillStyle = palette.muted;
  for (const { name, x, y } of basemap.places) {
    if (shown.length > (widthPx * heightPx) / AREA_PER_PLACE_PX2) break;
    const turns = projection.isCylindrical ? Math.round(centreX - x) : 0;
    const xPx = viewport.screenX(x + turns);
    const yPx = viewport.screenY(y);
    if (viewport.sidesBeyond(xPx, yPx, -24)) continue;
    const isCrowded = shown.some(
      (other) =>
        Math.abs(other.xPx - xPx) < PLACE_CLEARANCE_PX.x &&
        Math.abs(other.yPx - yPx) < PLACE_CLEARANCE_PX.y,
    );
    if (isCrowded) continue;
    const halfWidthPx = context.measureText(name).width / 2;
    if (xPx < halfWidthPx || xPx > widthPx - halfWidthPx) continue;
    shown.push({ xPx, yPx });
    context.fillRect(xPx - 1.5, yPx - 1.5, 3, 3);
    context.textAlign = 'center';
    context.fillText(name, xPx, yPx - 6);
  }
}

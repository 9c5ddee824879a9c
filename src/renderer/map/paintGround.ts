import { wrapAngle } from '@shared/numbers';
import { latitude, longitude } from '@shared/format';
import { canvasFont, type Palette } from '../ui/palette';
import type { Atlas, Outline, ProjectedBasemap } from './basemap';
import { gridLines } from './gridLines';
import { latRadAt, lonRadAt, worldX, worldY } from './mercator';
import { paintPolarGrid } from './paintPolarGrid';
import type { Viewport } from './viewport';

/** The outlines are good to about 3 km. Closer in than this, they would mislead. */
const FINEST_OUTLINE_M_PER_PX = 60;
const AREA_PER_PLACE_PX2 = 22_000;
const PLACE_CLEARANCE_PX = { x: 96, y: 34 };

export interface Ground {
  /** Null until it has loaded. */
  atlas: Atlas | null;
  palette: Palette;
}

/** All that lies under a flight or a route. */
export function paintGround(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  ground: Ground,
): void {
  const { atlas, palette } = ground;
  paintOutlines(context, viewport, ground);
  if (viewport.projection.isCylindrical) paintGrid(context, viewport, palette);
  else paintPolarGrid(context, viewport, palette);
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

function paintGrid(context: CanvasRenderingContext2D, viewport: Viewport, palette: Palette): void {
  const { box, widthPx, heightPx } = viewport;
  context.font = canvasFont(10);
  const rule = (label: string, line: DOMRectInit, labelX: number, labelY: number): void => {
    context.fillStyle = palette.grid;
    context.fillRect(line.x ?? 0, line.y ?? 0, line.width ?? widthPx, line.height ?? heightPx);
    context.fillStyle = palette.muted;
    context.fillText(label, labelX, labelY);
  };

  const meridians = gridLines(lonRadAt(box.minX), lonRadAt(box.maxX), widthPx);
  for (const lonRad of meridians.anglesRad) {
    const x = Math.round(viewport.screenX(worldX(lonRad)));
    const label = longitude(wrapAngle(lonRad), meridians.decimals);
    const hasRoom = x + 4 + context.measureText(label).width < widthPx;
    rule(hasRoom ? label : '', { x, width: 1 }, x + 4, 13);
  }
  context.textAlign = 'right';
  const parallels = gridLines(latRadAt(box.maxY), latRadAt(box.minY), heightPx);
  for (const latRad of parallels.anglesRad) {
    const y = Math.round(viewport.screenY(worldY(latRad)));
    const label = y > 30 ? latitude(latRad, parallels.decimals) : '';
    rule(label, { y, height: 1 }, widthPx - 5, y - 4);
  }
  context.textAlign = 'left';
}

/** The largest places that fit without crowding. */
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

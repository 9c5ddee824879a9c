/** Paints the meridians and parallels of a map, with their labels. */
import { latitude, longitude } from '@shared/format';
import { clamp, wrapAngle, roundStep } from '@shared/numbers';
import { toRadians, toDegrees } from '@shared/units';
import { canvasFont, type Palette } from '../ui/palette';
import { latRadAt, lonRadAt, POLE, worldX, worldY } from './projection';
import type { Viewport } from './viewport';
import type { WorldPoint } from './world';

const MAX_SPACING_PX = 260;
const POINTS_PER_LINE = 180;
/** In a view that spans more longitude than `FAN_SPAN_RAD`, the meridians are this far apart. */
const FAN_STEP_DEG = 30;
const FAN_SPAN_RAD = Math.PI / 2;
/**
 * A ring starts between two meridians, so that none is drawn twice and its label is clear of them.
 */
const RING_START_RAD = toRadians(105);
/** A label needs this much room on each side of its centre. */
const LABEL_REACH_PX = { x: 34, y: 9 };
/** The zoom buttons take up this much of the top left corner. */
const CONTROLS_PX = { x: 36, y: 116 };

type Range = [fromRad: number, toRad: number];

interface GridLine {
  label: string;
  /** These are in pixels. The label goes on the first point that has room for it. */
  points: WorldPoint[];
}

export function paintGrid(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  palette: Palette,
): void {
  if (viewport.projection.isCylindrical) paintMercatorGrid(context, viewport, palette);
  else paintPolarGrid(context, viewport, palette);
}

function paintMercatorGrid(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  palette: Palette,
): void {
  const { box, widthPx, heightPx } = viewport;
  context.font = canvasFont(10);
  const rule = (label: string, line: DOMRectInit, labelX: number, labelY: number): void => {
    context.fillStyle = palette.grid;
    context.fillRect(line.x ?? 0, line.y ?? 0, line.width ?? widthPx, line.height ?? heightPx);
    context.fillStyle = palette.muted;
    context.fillText(label, labelX, labelY);
  };

  const meridians = roundAngles(lonRadAt(box.minX), lonRadAt(box.maxX), widthPx);
  for (const lonRad of meridians.anglesRad) {
    const x = Math.round(viewport.screenX(worldX(lonRad)));
    const label = longitude(wrapAngle(lonRad), meridians.decimals);
    const hasRoom = x + 4 + context.measureText(label).width < widthPx;
    rule(hasRoom ? label : '', { x, width: 1 }, x + 4, 13);
  }
  context.textAlign = 'right';
  const parallels = roundAngles(latRadAt(box.maxY), latRadAt(box.minY), heightPx);
  for (const latRad of parallels.anglesRad) {
    const y = Math.round(viewport.screenY(worldY(latRad)));
    const label = y > 30 ? latitude(latRad, parallels.decimals) : '';
    rule(label, { y, height: 1 }, widthPx - 5, y - 4);
  }
  context.textAlign = 'left';
}

/** The meridians fan out from the pole, and the parallels ring it. */
function paintPolarGrid(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  palette: Palette,
): void {
  const lines = linesIn(viewport);
  context.beginPath();
  for (const { points } of lines) {
    context.moveTo(points[0].x, points[0].y);
    for (const { x, y } of points) context.lineTo(x, y);
  }
  context.strokeStyle = palette.grid;
  context.lineWidth = 1;
  context.stroke();

  context.save();
  context.font = canvasFont(10);
  context.fillStyle = palette.muted;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const taken: WorldPoint[] = [];
  for (const { label, points } of lines) {
    const spot = points.find((point) => hasRoom(point, viewport, taken));
    if (!spot) continue;
    taken.push(spot);
    context.fillText(label, spot.x, spot.y);
  }
  context.restore();
}

function hasRoom({ x, y }: WorldPoint, viewport: Viewport, taken: WorldPoint[]): boolean {
  const reach = LABEL_REACH_PX;
  if (x < CONTROLS_PX.x + reach.x && y < CONTROLS_PX.y + reach.y) return false;
  if (x < reach.x || x > viewport.widthPx - reach.x) return false;
  if (y < reach.y || y > viewport.heightPx - 3 * reach.y) return false;
  return taken.every(
    (other) => Math.abs(other.x - x) > 2 * reach.x || Math.abs(other.y - y) > 2 * reach.y,
  );
}

function linesIn(viewport: Viewport): GridLine[] {
  const { projection, widthPx, heightPx } = viewport;
  const { lats, lons } = rangesIn(viewport);
  const screenPointAt = (latRad: number, lonRad: number): WorldPoint => {
    const { x, y } = projection.pointAt(latRad, lonRad);
    return { x: viewport.screenX(x), y: viewport.screenY(y) };
  };
  const lengthPx = Math.hypot(widthPx, heightPx);
  const isFan = lons[1] - lons[0] > FAN_SPAN_RAD;
  const meridians = isFan ? anglesEvery(FAN_STEP_DEG, ...lons) : roundAngles(...lons, lengthPx);
  const parallels = roundAngles(Math.min(...lats), Math.max(...lats), lengthPx);
  return [
    ...meridians.anglesRad.map((lonRad) => ({
      label: longitude(wrapAngle(lonRad), meridians.decimals),
      points: stepsOver(lats).map((latRad) => screenPointAt(latRad, lonRad)),
    })),
    ...parallels.anglesRad.map((latRad) => ({
      label: latitude(latRad, parallels.decimals),
      points: stepsOver(lons).map((lonRad) => screenPointAt(latRad, lonRad)),
    })),
  ];
}

function stepsOver([fromRad, toRad]: Range): number[] {
  const stepRad = (toRad - fromRad) / POINTS_PER_LINE;
  return Array.from({ length: POINTS_PER_LINE + 1 }, (_, i) => fromRad + i * stepRad);
}

/**
 * Gives the latitudes and longitudes in view. Latitude runs towards the pole, so that a meridian's
 * label is far from it.
 */
function rangesIn({ box, projection }: Viewport): { lats: Range; lons: Range } {
  const nearestX = clamp(POLE.x, box.minX, box.maxX);
  const nearestY = clamp(POLE.y, box.minY, box.maxY);
  const nearest = projection.latLonAt(nearestX, nearestY);
  const corners = [box.minX, box.maxX].flatMap((x) =>
    [box.minY, box.maxY].map((y) => projection.latLonAt(x, y)),
  );
  const fromNearest = (latRad: number): number => Math.abs(latRad - nearest.latRad);
  const [farthestRad] = corners
    .map(({ latRad }) => latRad)
    .sort((a, b) => fromNearest(b) - fromNearest(a));
  const lats: Range = [farthestRad, nearest.latRad];

  const hasPole = nearestX === POLE.x && nearestY === POLE.y;
  if (hasPole) return { lats, lons: [RING_START_RAD, RING_START_RAD + 2 * Math.PI] };
  const lonsRad = corners.map(({ lonRad }) => nearest.lonRad + wrapAngle(lonRad - nearest.lonRad));
  return { lats, lons: [Math.min(...lonsRad), Math.max(...lonsRad)] };
}

interface GridAngles {
  anglesRad: number[];
  /** This many decimals tell their labels apart. */
  decimals: number;
}

/** Gives round angles over a range that takes up `lengthPx` of the screen. */
function roundAngles(fromRad: number, toRad: number, lengthPx: number): GridAngles {
  const roundDeg = roundStep((toDegrees(toRad - fromRad) * MAX_SPACING_PX) / lengthPx);
  // Steps of 50° and more do not divide the circle.
  const stepDeg = roundDeg >= 50 ? 60 : roundDeg;
  return anglesEvery(stepDeg, fromRad, toRad);
}

function anglesEvery(stepDeg: number, fromRad: number, toRad: number): GridAngles {
  const stepRad = toRadians(stepDeg);
  const first = Math.ceil(fromRad / stepRad);
  const length = Math.floor(toRad / stepRad) - first + 1;
  return {
    anglesRad: Array.from({ length }, (_, i) => (first + i) * stepRad),
    decimals: Math.max(0, -Math.floor(Math.log10(stepDeg))),
  };
}

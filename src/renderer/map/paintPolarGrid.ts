import { latitude, longitude } from '@shared/format';
import { clamp, wrapAngle } from '@shared/numbers';
import { toRadians } from '@shared/units';
import { canvasFont, type Palette } from '../ui/palette';
import { gridLines, linesEvery } from './gridLines';
import { POLE } from './stereographic';
import type { Viewport } from './viewport';
import type { WorldPoint } from './world';

const POINTS_PER_LINE = 180;
/** Of the meridians, where they are seen to fan out. */
const FAN_STEP_DEG = 30;
const FAN_SPAN_RAD = Math.PI / 2;
/** Between two meridians, so that none is drawn twice and the parallels' labels are clear of them. */
const RING_START_RAD = toRadians(105);
/** Half the room that a label needs. */
const LABEL_REACH_PX = { x: 34, y: 9 };
/** The corner that the zoom buttons take. */
const CONTROLS_PX = { x: 36, y: 116 };

type Range = [fromRad: number, toRad: number];

interface GridLine {
  label: string;
  /** On the screen. The label goes on the first that has room for it. */
  points: WorldPoint[];
}

/** Meridians that fan out from the pole, and parallels that ring it. */
export function paintPolarGrid(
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
    const place = points.find((point) => hasRoom(point, viewport, taken));
    if (!place) continue;
    taken.push(place);
    context.fillText(label, place.x, place.y);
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
  const meridians = isFan ? linesEvery(FAN_STEP_DEG, ...lons) : gridLines(...lons, lengthPx);
  const parallels = gridLines(Math.min(...lats), Math.max(...lats), lengthPx);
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

/** What the view takes in. Latitude runs towards the pole, so that a meridian's label is far from it. */
function rangesIn({ box, projection }: Viewport): { lats: Range; lons: Range } {
  const nearestX = clamp(POLE.x, box.minX, box.maxX);
  const nearestY = clamp(POLE.y, box.minY, box.maxY);
  const nearest = projection.placeAt(nearestX, nearestY);
  const corners = [box.minX, box.maxX].flatMap((x) =>
    [box.minY, box.maxY].map((y) => projection.placeAt(x, y)),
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

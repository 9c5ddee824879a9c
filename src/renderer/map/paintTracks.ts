/** Paints the tracks of the reference and the solutions, each at its own rate. */
import { ellipseAt } from '@shared/run/solution';
import { dashesPxOf, RAMP_COLORS } from '@shared/view/colors';
import { lastRowReached } from '@shared/view/trajectoryView';
import type { ColorName, Palette } from '../ui/palette';
import type { MapModel, MappedSolution, MappedTrack } from './mapModel';
import type { RampedTrack } from './ramps';
import { MARGIN_PX, spansInSight, type Viewport } from './viewport';

const FUTURE_ALPHA = 0.55;
const SCATTER_DOT_PX = 2.4;
const SCATTER_ALPHA = 0.6;

export interface FlightScene {
  context: CanvasRenderingContext2D;
  viewport: Viewport;
  palette: Palette;
  model: MapModel;
  epoch: number;
}

/**
 * The reference goes under the solutions. Each track is strong up to `untilS`, and faint after it.
 */
export function paintTracks(
  scene: FlightScene,
  solutions: readonly MappedSolution[],
  untilS: number,
): void {
  const { context, viewport, palette, model } = scene;
  const paintLine = ({ line, timeS }: MappedTrack, color: ColorName, widthPx: number): void => {
    context.strokeStyle = palette[color];
    context.setLineDash(dashesPxOf(color));
    context.lineWidth = widthPx;
    const spans = spansInSight(viewport, line, MARGIN_PX);
    const stroke = (from: number, to: number, alpha: number): void => {
      context.globalAlpha = alpha;
      context.beginPath();
      for (const { first, last } of spans) {
        viewport.trace(context, line, Math.max(first, from), Math.min(last, to));
      }
      context.stroke();
    };
    const lastStrong = lastRowReached(timeS, untilS);
    stroke(lastStrong, line.x.length - 1, FUTURE_ALPHA);
    stroke(0, lastStrong, 1);
  };
  if (model.reference) paintLine(model.reference, 'text', solutions.length > 0 ? 2.5 : 1.5);
  for (const shown of solutions) paintLine(shown, shown.color, 1.4);
  context.setLineDash([]);
}

/** Paints tracks in the colours of a scale, over an outline that sets them off from the ground. */
export function paintRampedTracks(scene: FlightScene, tracks: RampedTrack[]): void {
  const { context, viewport, palette } = scene;
  const paths = RAMP_COLORS.map(() => new Path2D());
  for (const { line, steps } of tracks) {
    for (const span of spansInSight(viewport, line, MARGIN_PX)) {
      let { first } = span;
      for (let row = first + 1; row <= span.last; row++) {
        if (steps[row] === steps[first] && row < span.last) continue;
        viewport.trace(paths[steps[first]], line, first, row);
        first = row;
      }
    }
  }
  context.lineCap = 'round';
  context.lineWidth = 6;
  context.strokeStyle = palette.surface;
  for (const path of paths) context.stroke(path);
  context.lineWidth = 4;
  // The high end goes on top, so that a brief peak shows.
  paths.forEach((path, step) => {
    context.strokeStyle = palette[RAMP_COLORS[step]];
    context.stroke(path);
  });
}

/** Paints every position of a station as a dot, since lines between them would be a tangle. */
export function paintScatter({ context, viewport, palette, model }: FlightScene): void {
  context.globalAlpha = SCATTER_ALPHA;
  for (const { line, color } of model.solutions) {
    context.fillStyle = palette[color];
    line.x.forEach((x, row) => {
      const leftPx = viewport.screenX(x) - SCATTER_DOT_PX / 2;
      const topPx = viewport.screenY(line.y[row]) - SCATTER_DOT_PX / 2;
      context.fillRect(leftPx, topPx, SCATTER_DOT_PX, SCATTER_DOT_PX);
    });
  }
  context.globalAlpha = 1;
}

/** Paints thin ellipses along each track, up to `untilS`. */
export function paintEllipseTrail(scene: FlightScene, magnification: number, untilS: number): void {
  const { context, viewport, palette, model } = scene;
  context.lineWidth = 1;
  context.globalAlpha = magnification > 1 ? 0.85 : 0.22;
  for (const shown of model.solutions) {
    const stride = model.ellipseStrideAt(shown, viewport.pixelsPerMetre);
    const last = lastRowReached(shown.timeS, untilS);
    context.strokeStyle = palette[shown.color];
    for (const span of spansInSight(viewport, shown.line, ellipseMarginPx(viewport))) {
      const first = stride * Math.ceil(span.first / stride);
      for (let row = first; row <= Math.min(span.last, last); row += stride) {
        if (traceEllipse(scene, shown, row, magnification)) context.stroke();
      }
    }
  }
  context.globalAlpha = 1;
}

/** An ellipse whose centre is farther than this outside the view is not drawn. */
function ellipseMarginPx({ widthPx, heightPx }: Viewport): number {
  return widthPx + heightPx;
}

/**
 * Starts a path with the 95 % ellipse of a row. Gives false if the row has none, or it is out of
 * sight.
 */
export function traceEllipse(
  { context, viewport }: FlightScene,
  { solution, line }: MappedSolution,
  row: number,
  magnification: number,
): boolean {
  const xPx = viewport.screenX(line.x[row]);
  const yPx = viewport.screenY(line.y[row]);
  // Most ellipses are far out of sight, and that can be told without working out their shape.
  if (Number.isNaN(xPx) || viewport.sidesBeyond(xPx, yPx, ellipseMarginPx(viewport))) return false;
  const { semiMajorM, semiMinorM, bearingRad } = ellipseAt(solution, row);
  if (Number.isNaN(semiMajorM)) return false;
  const scale = magnification * viewport.pixelsPerMetreAt(line.x[row], line.y[row]);
  if (viewport.sidesBeyond(xPx, yPx, semiMajorM * scale)) return false;

  // The canvas turns clockwise, as bearings do, and the major axis starts out straight up.
  const turnRad = viewport.projection.northRadAt(line.x[row], line.y[row]) + bearingRad;
  context.beginPath();
  context.ellipse(xPx, yPx, semiMinorM * scale, semiMajorM * scale, turnRad, 0, 2 * Math.PI);
  return true;
}

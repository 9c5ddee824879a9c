import { ellipseAt } from '@shared/run/solution';
import { areaOpacity, dashesPxOf, RAMP_COLORS } from '@shared/view/colors';
import type { ColorName, Palette } from '../ui/palette';
import type { MapModel, MappedSolution } from './mapModel';
import type { RampedTrack } from './ramps';
import { spansInSight } from './spansInSight';
import { MARGIN_PX, type Viewport } from './viewport';
import type { WorldLine } from './world';

const FUTURE_ALPHA = 0.55;

export interface FlightScene {
  context: CanvasRenderingContext2D;
  viewport: Viewport;
  palette: Palette;
  model: MapModel;
  epoch: number;
}

/** The true path, if any, under the estimated tracks, each strong up to an epoch and faint after it. */
export function paintTracks(
  scene: FlightScene,
  solutions: readonly MappedSolution[],
  lastStrong: number,
): void {
  const { context, viewport, palette, model } = scene;
  const paintLine = (line: WorldLine, color: ColorName, widthPx: number): void => {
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
    stroke(lastStrong, line.x.length - 1, FUTURE_ALPHA);
    stroke(0, lastStrong, 1);
  };
  if (model.truth) paintLine(model.truth, 'text', solutions.length > 0 ? 2.5 : 1.5);
  for (const { line, color } of solutions) paintLine(line, color, 1.4);
  context.setLineDash([]);
}

/** Tracks in the colours of a scale, over an outline that sets them off from the ground. */
export function paintRampedTracks(scene: FlightScene, tracks: RampedTrack[]): void {
  const { context, viewport, palette } = scene;
  const paths = RAMP_COLORS.map(() => new Path2D());
  for (const { line, steps } of tracks) {
    for (const span of spansInSight(viewport, line, MARGIN_PX)) {
      let { first } = span;
      for (let epoch = first + 1; epoch <= span.last; epoch++) {
        if (steps[epoch] === steps[first] && epoch < span.last) continue;
        viewport.trace(paths[steps[first]], line, first, epoch);
        first = epoch;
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

/** Thin ellipses along each track. A close view shows only those already flown. */
export function paintEllipseTrail(scene: FlightScene, magnification: number, last: number): void {
  const { context, viewport, palette, model } = scene;
  const stride = model.ellipseStrideAt(viewport.pixelsPerMetre);
  context.lineWidth = 1;
  context.globalAlpha = magnification > 1 ? 0.85 : 0.22;
  for (const solution of model.solutions) {
    context.strokeStyle = palette[solution.color];
    for (const span of spansInSight(viewport, solution.line, ellipseMarginPx(viewport))) {
      const first = stride * Math.ceil(span.first / stride);
      for (let epoch = first; epoch <= Math.min(span.last, last); epoch += stride) {
        if (traceEllipse(scene, solution, epoch, magnification)) context.stroke();
      }
    }
  }
  context.globalAlpha = 1;
}

/** Each solution's ellipse and estimate at the playhead. */
export function paintEstimates(scene: FlightScene, magnification: number): void {
  const { context, viewport, palette, model, epoch } = scene;
  context.lineWidth = 1.8;
  for (const solution of model.solutions) {
    if (!traceEllipse(scene, solution, epoch, magnification)) continue;
    context.fillStyle = context.strokeStyle = palette[solution.color];
    context.globalAlpha = areaOpacity(model.solutions.length);
    context.fill();
    context.globalAlpha = 1;
    context.setLineDash(dashesPxOf(solution.color));
    context.stroke();
  }
  context.setLineDash([]);
  context.strokeStyle = palette.surface;
  context.lineWidth = 1.2;
  for (const { line, color } of model.solutions) {
    context.beginPath();
    context.arc(
      viewport.screenX(line.x[epoch]),
      viewport.screenY(line.y[epoch]),
      4,
      0,
      2 * Math.PI,
    );
    context.fillStyle = palette[color];
    context.fill();
    context.stroke();
  }
}

/** An ellipse whose centre is farther than this outside the view is not drawn. */
function ellipseMarginPx({ widthPx, heightPx }: Viewport): number {
  return widthPx + heightPx;
}

/** Starts a path with the ellipse; false if there is none, or it is out of sight. */
function traceEllipse(
  { context, viewport }: FlightScene,
  { solution, line }: MappedSolution,
  epoch: number,
  magnification: number,
): boolean {
  const xPx = viewport.screenX(line.x[epoch]);
  const yPx = viewport.screenY(line.y[epoch]);
  // Most are far out of sight, which is told more cheaply without working out their shape.
  if (Number.isNaN(xPx) || viewport.sidesBeyond(xPx, yPx, ellipseMarginPx(viewport))) return false;
  const { semiMajorM, semiMinorM, bearingRad } = ellipseAt(solution, epoch);
  const scale = magnification * viewport.pixelsPerMetreAt(line.x[epoch], line.y[epoch]);
  if (viewport.sidesBeyond(xPx, yPx, semiMajorM * scale)) return false;

  // The canvas turns clockwise, as bearings do, and the major axis starts out straight up.
  const turnRad = viewport.projection.northRadAt(line.x[epoch], line.y[epoch]) + bearingRad;
  context.beginPath();
  context.ellipse(xPx, yPx, semiMinorM * scale, semiMajorM * scale, turnRad, 0, 2 * Math.PI);
  return true;
}

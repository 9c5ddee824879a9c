/**
 * Paints what moves with the playhead: the vehicle, and each solution's position, ellipse and
 * error.
 */
import { distance } from '@shared/format';
import { areaOpacity, dashesPxOf } from '@shared/view/colors';
import { fixRowAt } from '@shared/view/trajectoryView';
import { drawReceiverSymbol } from '../ui/canvas';
import { canvasFont } from '../ui/palette';
import type { MappedSolution } from './mapModel';
import { traceEllipse, type FlightScene } from './paintTracks';
import type { WorldLine } from './world';

const MARKER_RADIUS_PX = 4;
/** More labels would hide the tracks, and the inspector has every error. */
const MAX_LABELS = 4;
const LABEL_HEIGHT_PX = 14;
/** This is how far a label is from its marker. */
const LABEL_OFFSET_PX = { left: 13, above: 8, below: 16 };

interface CurrentFix {
  shown: MappedSolution;
  row: number;
}

/** A solution with no position at the playhead is left out, and so gets no marker. */
function currentFixes({ model, epoch }: FlightScene): CurrentFix[] {
  return model.solutions.flatMap((shown) => {
    const row = fixRowAt(shown, epoch);
    return row === undefined ? [] : { shown, row };
  });
}

export function paintEstimates(scene: FlightScene, magnification: number): void {
  const { context, viewport, palette, model } = scene;
  const fixes = currentFixes(scene);
  context.lineWidth = 1.8;
  for (const { shown, row } of fixes) {
    if (!traceEllipse(scene, shown, row, magnification)) continue;
    context.fillStyle = context.strokeStyle = palette[shown.color];
    context.globalAlpha = areaOpacity(model.solutions.length);
    context.fill();
    context.globalAlpha = 1;
    context.setLineDash(dashesPxOf(shown.color));
    context.stroke();
  }
  context.setLineDash([]);
  context.strokeStyle = palette.surface;
  context.lineWidth = 1.2;
  for (const { shown, row } of fixes) {
    const [xPx, yPx] = [viewport.screenX(shown.line.x[row]), viewport.screenY(shown.line.y[row])];
    context.beginPath();
    context.arc(xPx, yPx, MARKER_RADIUS_PX, 0, 2 * Math.PI);
    context.fillStyle = palette[shown.color];
    context.fill();
    context.stroke();
  }
}

/** `line` has a point for each epoch of the run. Nothing is drawn where that point does not exist. */
export function paintVehicle(scene: FlightScene, line: WorldLine, size: number): void {
  const { context, viewport, palette, model, epoch } = scene;
  const [x, y] = [line.x[epoch], line.y[epoch]];
  if (Number.isNaN(x)) return;
  const { replay } = model;
  context.save();
  context.translate(viewport.screenX(x), viewport.screenY(y));
  context.rotate(viewport.projection.northRadAt(x, y) + replay.headingRadAt(epoch));
  context.scale(size, size);
  drawReceiverSymbol(context, replay.run, palette.text, palette.surface);
  context.restore();
}

/** Writes each solution's horizontal error beside its marker. */
export function paintErrorLabels(scene: FlightScene): void {
  const { context, viewport, palette, model, epoch } = scene;
  if (!model.reference) return;
  const referenceY = model.reference.atEpochs.y[epoch];
  const labels = currentFixes(scene)
    // An overlay's error is from its own reference, which is not on this map.
    .filter(({ shown }) => shown.source === model.replay.run)
    .map(({ shown: { label, line, errors }, row }) => {
      const errorM = Math.hypot(errors.positionM.north[row], errors.positionM.east[row]);
      return { label, errorM, x: line.x[row], y: line.y[row] };
    })
    .filter(({ errorM }) => !Number.isNaN(errorM))
    .slice(0, MAX_LABELS)
    .sort((a, b) => a.y - b.y);
  context.font = canvasFont(11);
  context.textAlign = 'right';
  context.fillStyle = palette.text;
  context.strokeStyle = palette.land;
  context.lineWidth = 3;

  const { left, above, below } = LABEL_OFFSET_PX;
  let previousYPx = -Infinity;
  for (const { label, errorM, x, y } of labels) {
    const wantedYPx = viewport.screenY(y) + (y <= referenceY ? -above : below);
    const yPx = Math.max(wantedYPx, previousYPx + LABEL_HEIGHT_PX);
    const text = `${label}, ${distance(errorM)} off`;
    const markerXPx = viewport.screenX(x);
    const widthPx = context.measureText(text).width;
    const isCutOff = markerXPx > 0 && markerXPx < widthPx + left;
    const xPx = markerXPx + (isCutOff ? widthPx + left : -left);
    context.strokeText(text, xPx, yPx);
    context.fillText(text, xPx, yPx);
    previousYPx = yPx;
  }
}

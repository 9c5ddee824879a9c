import { distance } from '@shared/format';
import { canvasFont } from '../ui/palette';
import type { FlightScene } from './paintFlight';

/** More would hide the tracks, and the readout has them all. */
const MAX_LABELS = 4;
const LINE_PX = 14;
/** From an estimate to its label. */
const OFFSET_PX = { left: 13, above: 8, below: 16 };

/** Says beside each estimate how far it is from the truth, over the ground. */
export function paintMisses({ context, viewport, palette, model, epoch }: FlightScene): void {
  const { truth } = model;
  if (!truth || Number.isNaN(truth.x[epoch])) return;
  // An overlay's error is from its own truth, which is not on this map.
  const solutions = model.solutions
    .filter(({ source, line }) => source === model.replay.run && !Number.isNaN(line.x[epoch]))
    .slice(0, MAX_LABELS)
    .sort((a, b) => a.line.y[epoch] - b.line.y[epoch]);
  context.font = canvasFont(11);
  context.textAlign = 'right';
  context.fillStyle = palette.text;
  context.strokeStyle = palette.land;
  context.lineWidth = 3;

  let previousYPx = -Infinity;
  for (const { line, label, errors } of solutions) {
    const isAbove = line.y[epoch] <= truth.y[epoch];
    const wantedYPx =
      viewport.screenY(line.y[epoch]) + (isAbove ? -OFFSET_PX.above : OFFSET_PX.below);
    const yPx = Math.max(wantedYPx, previousYPx + LINE_PX);
    const missM = Math.hypot(errors.positionM.north[epoch], errors.positionM.east[epoch]);
    const text = `${label}, ${distance(missM)} out`;
    const estimateXPx = viewport.screenX(line.x[epoch]);
    const widthPx = context.measureText(text).width;
    const isCutOff = estimateXPx > 0 && estimateXPx < widthPx + OFFSET_PX.left;
    const xPx = estimateXPx + (isCutOff ? widthPx + OFFSET_PX.left : -OFFSET_PX.left);
    context.strokeText(text, xPx, yPx);
    context.fillText(text, xPx, yPx);
    previousYPx = yPx;
  }
}

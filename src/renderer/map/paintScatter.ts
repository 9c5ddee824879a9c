import type { FlightScene } from './paintFlight';

const DOT_PX = 2.4;
const DOT_ALPHA = 0.6;

/** Every estimate of a station as a dot. Lines between them would be a tangle. */
export function paintScatter({ context, viewport, palette, model }: FlightScene): void {
  context.globalAlpha = DOT_ALPHA;
  for (const { line, color } of model.solutions) {
    context.fillStyle = palette[color];
    line.x.forEach((x, epoch) => {
      const leftPx = viewport.screenX(x) - DOT_PX / 2;
      const topPx = viewport.screenY(line.y[epoch]) - DOT_PX / 2;
      context.fillRect(leftPx, topPx, DOT_PX, DOT_PX);
    });
  }
  context.globalAlpha = 1;
}

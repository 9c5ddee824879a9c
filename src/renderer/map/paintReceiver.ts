import { drawReceiverSymbol } from '../ui/receiverSymbol';
import type { FlightScene } from './paintFlight';
import type { WorldLine } from './world';

/** Marks the playhead's place on a line, unless the line has a gap there. */
export function paintReceiver(scene: FlightScene, line: WorldLine, size: number): void {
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

import type { Run } from '@shared/run/run';
import { drawAircraftSymbol } from './aircraftSymbol';

const RING_RADIUS_PX = 8;

/** A simulated receiver is drawn as an aircraft. A real receiver may be on anything, so it gets a ring. */
export function drawReceiverSymbol(
  context: CanvasRenderingContext2D,
  { provenance }: Pick<Run, 'provenance'>,
  color: string,
  haloColor: string,
): void {
  if (provenance.scenario) {
    drawAircraftSymbol(context, color, haloColor);
    return;
  }
  context.beginPath();
  context.arc(0, 0, RING_RADIUS_PX, 0, 2 * Math.PI);
  context.strokeStyle = haloColor;
  context.lineWidth = 6;
  context.stroke();
  context.strokeStyle = color;
  context.lineWidth = 3;
  context.stroke();
}

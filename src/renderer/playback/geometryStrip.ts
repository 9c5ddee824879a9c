import { clamp, floorIndex } from '@shared/numbers';
import type { Run } from '@shared/run/run';
import { POOR_GDOP } from '@shared/run/summary';
import { prepareCanvas, roundStep } from '../ui/canvas';
import { seconds } from '../ui/format';
import { canvasFont, type Palette } from '../ui/palette';

const TOP_GDOP = 100;
export const GDOP_MARKS = [1, POOR_GDOP, TOP_GDOP];

/** The room for time labels. playback.css leaves the same below the GDOP scale. */
const AXIS_HEIGHT_PX = 18;
const WIDEST_TICK_GAP_PX = 170;

/** A logarithmic scale. Undefined geometry is the worst, and fills the strip. */
export function heightShareOf(gdop: number): number {
  return Number.isNaN(gdop) ? 1 : clamp(Math.log(gdop) / Math.log(TOP_GDOP), 0, 1);
}

interface Strip {
  context: CanvasRenderingContext2D;
  palette: Palette;
  widthPx: number;
  heightPx: number;
  startS: number;
  spanS: number;
}

export function drawGeometryStrip(canvas: HTMLCanvasElement, run: Run, palette: Palette): void {
  const { timeS } = run.recording;
  const strip: Strip = {
    context: prepareCanvas(canvas, canvas.clientWidth, canvas.clientHeight),
    palette,
    widthPx: canvas.clientWidth,
    heightPx: canvas.clientHeight - AXIS_HEIGHT_PX,
    startS: timeS[0],
    spanS: timeS[timeS.length - 1] - timeS[0] || 1,
  };
  if (strip.widthPx === 0) return;
  drawGdop(strip, timeS, run.geometry.gdop);
  drawTimeAxis(strip);
}

/** Each pixel shows the worst of its epochs, so that no brief failure is hidden. */
function drawGdop(strip: Strip, timeS: Float64Array, gdop: Float64Array): void {
  const { context, palette, widthPx, heightPx, startS, spanS } = strip;
  const poorShare = heightShareOf(POOR_GDOP);
  const columns = Math.round(widthPx * devicePixelRatio);
  const columnPx = widthPx / columns;
  for (let column = 0; column < columns; column++) {
    const first = floorIndex(timeS, startS + (spanS * column) / columns);
    const last = floorIndex(timeS, startS + (spanS * (column + 1)) / columns);
    let share = 0;
    for (let epoch = first; epoch <= last; epoch++)
      share = Math.max(share, heightShareOf(gdop[epoch]));

    const topPx = heightPx * (1 - share);
    context.fillStyle = share > poorShare ? palette.poor : palette.muted;
    context.globalAlpha = 0.35;
    context.fillRect(column * columnPx, topPx, columnPx, heightPx - topPx);
    context.globalAlpha = 1;
    context.fillRect(column * columnPx, topPx, columnPx, 1.5);
  }

  context.fillStyle = palette.muted;
  const thresholdPx = Math.round(heightPx * (1 - poorShare));
  for (let x = 0; x < widthPx; x += 5) context.fillRect(x, thresholdPx, 1, 1);
}

function drawTimeAxis({ context, palette, widthPx, heightPx, startS, spanS }: Strip): void {
  const stepS = roundStep((spanS * WIDEST_TICK_GAP_PX) / widthPx);
  context.font = canvasFont(10);
  context.fillStyle = palette.muted;
  for (let tick = Math.ceil(startS / stepS); tick * stepS <= startS + spanS; tick++) {
    const x = Math.round(((tick * stepS - startS) / spanS) * widthPx);
    const label = seconds(tick * stepS);
    const labelWidthPx = context.measureText(label).width;
    context.fillRect(x, heightPx, 1, 4);
    context.fillText(label, clamp(x - labelWidthPx / 2, 0, widthPx - labelWidthPx), heightPx + 15);
  }
}

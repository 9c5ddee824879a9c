import { seconds } from '@shared/format';
import { clamp, floorIndex, roundSteps } from '@shared/numbers';
import type { Fault, Run } from '@shared/run/run';
import { faultsOf } from '@shared/view/events';
import { prepareCanvas } from '../ui/canvas';
import { canvasFont, type Palette } from '../ui/palette';

export const TOP_GDOP = 100;

/** The time labels take this much height. playback.css leaves the same below the GDOP scale. */
const AXIS_HEIGHT_PX = 18;
const MIN_TICK_GAP_PX = 70;
const FAULT_ROWS = 3;
const FAULT_ROW_PX = 13;

/** The scale is logarithmic. Undefined geometry is the worst, and fills the strip. */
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

export function drawGeometryStrip(
  canvas: HTMLCanvasElement,
  run: Run,
  poorGdop: number,
  palette: Palette,
): void {
  const { timeS } = run;
  const strip: Strip = {
    context: prepareCanvas(canvas, canvas.clientWidth, canvas.clientHeight),
    palette,
    widthPx: canvas.clientWidth,
    heightPx: canvas.clientHeight - AXIS_HEIGHT_PX,
    startS: timeS[0],
    spanS: timeS[timeS.length - 1] - timeS[0] || 1,
  };
  if (strip.widthPx === 0) return;
  drawPhaseEnds(strip, run.knownEvents?.phaseEndsS ?? []);
  if (run.sky) drawGdop(strip, timeS, run.sky.geometry.gdop, heightShareOf(poorGdop));
  else drawBaseline(strip);
  drawFaults(strip, faultsOf(run));
  drawTimeAxis(strip);
}

/** Each pixel shows the worst of its epochs, so that no brief failure is hidden. */
function drawGdop(strip: Strip, timeS: Float64Array, gdop: Float64Array, poorShare: number): void {
  const { context, palette, widthPx, heightPx, startS, spanS } = strip;
  const columns = Math.round(widthPx * devicePixelRatio);
  const columnPx = widthPx / columns;
  for (let column = 0; column < columns; column++) {
    const first = floorIndex(timeS, startS + (spanS * column) / columns);
    const last = floorIndex(timeS, startS + (spanS * (column + 1)) / columns);
    let share = 0;
    for (let epoch = first; epoch <= last; epoch++) {
      share = Math.max(share, heightShareOf(gdop[epoch]));
    }

    const topPx = heightPx * (1 - share);
    context.fillStyle = share > poorShare || share === 1 ? palette.poor : palette.muted;
    context.globalAlpha = 0.35;
    context.fillRect(column * columnPx, topPx, columnPx, heightPx - topPx);
    context.globalAlpha = 1;
    context.fillRect(column * columnPx, topPx, columnPx, 1.5);
  }

  context.fillStyle = palette.muted;
  const thresholdPx = Math.round(heightPx * (1 - poorShare));
  for (let x = 0; x < widthPx; x += 5) context.fillRect(x, thresholdPx, 1, 1);
}

function drawBaseline({ context, palette, widthPx, heightPx }: Strip): void {
  context.fillStyle = palette.muted;
  context.fillRect(0, heightPx - 1, widthPx, 1);
}

function drawPhaseEnds(
  { context, palette, widthPx, heightPx, startS, spanS }: Strip,
  endsS: number[],
): void {
  context.fillStyle = palette.border;
  for (const endS of endsS) {
    context.fillRect(Math.round(((endS - startS) / spanS) * widthPx), 0, 1, heightPx);
  }
}

/**
 * Each fault is a line over its interval. Its title is beside it if it has a row to itself and
 * there is room.
 */
function drawFaults({ context, palette, widthPx, startS, spanS }: Strip, faults: Fault[]): void {
  const xOf = (timeS: number): number => ((timeS - startS) / spanS) * widthPx;
  context.font = canvasFont(10);
  context.fillStyle = palette.fault;
  faults.forEach((fault, index) => {
    const leftPx = xOf(fault.startS);
    const rightPx = Math.max(leftPx + 2, xOf(fault.endS));
    const topPx = FAULT_ROW_PX * (index % FAULT_ROWS);
    context.fillRect(leftPx, topPx + 4, rightPx - leftPx, 3);
    context.fillRect(leftPx, topPx + 1, 1, 9);
    if (faults.length > FAULT_ROWS) return;

    const titlePx = context.measureText(fault.title).width + 5;
    if (leftPx >= titlePx) context.fillText(fault.title, leftPx - titlePx, topPx + 9);
    else if (rightPx + titlePx <= widthPx) context.fillText(fault.title, rightPx + 5, topPx + 9);
  });
}

function drawTimeAxis({ context, palette, widthPx, heightPx, startS, spanS }: Strip): void {
  context.font = canvasFont(10);
  context.fillStyle = palette.muted;
  for (const tickS of roundSteps(startS, startS + spanS, widthPx / MIN_TICK_GAP_PX)) {
    const x = Math.round(((tickS - startS) / spanS) * widthPx);
    const label = seconds(tickS);
    const labelWidthPx = context.measureText(label).width;
    context.fillRect(x, heightPx, 1, 4);
    context.fillText(label, clamp(x - labelWidthPx / 2, 0, widthPx - labelWidthPx), heightPx + 15);
  }
}

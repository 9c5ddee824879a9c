/**
 * Draws a `Plot` on a canvas. uPlot keeps the canvas at the screen's resolution, and lays out and
 * draws the axes. The series are drawn from the same shapes as the report's, since each has its own x.
 */
import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import { xTicksOf, yRangeOf, yTicksOf, type Tick } from '@shared/series/axes';
import type { Plot, Range } from '@shared/series/plot';
import {
  AREA_EDGE,
  OVERHANG_PX,
  projectionOf,
  shapesOf,
  type Projection,
  type Shape,
} from '@shared/series/shapes';
import { canvasFont, type Palette } from '../ui/palette';

/** Every chart has these margins, so that the time axes line up. plots.css has them too. */
export const AXIS_WIDTH_PX = 62;
const RIGHT_MARGIN_PX = 12;
export const TOP_MARGIN_PX = 5;
const X_TICKS_HEIGHT_PX = 18;
const X_LABEL_HEIGHT_PX = 16;
/** The other series fade to this share of their opacity while one is singled out. */
const FADED_OPACITY = 0.12;

/** A chart that only draws, and fills its container until it is destroyed. */
export class Chart {
  private readonly canvas: uPlot;
  private readonly observer: ResizeObserver;
  private yRange: Range;
  private singledOut: string | null = null;

  constructor(
    container: HTMLElement,
    private readonly plot: Plot,
    private readonly palette: Palette,
    private xRange: Range,
  ) {
    this.yRange = yRangeOf(plot, xRange);
    const options: uPlot.Options = {
      width: container.clientWidth,
      height: container.clientHeight,
      padding: [TOP_MARGIN_PX, RIGHT_MARGIN_PX, plot.x ? 0 : TOP_MARGIN_PX, 0],
      pxAlign: 0,
      legend: { show: false },
      cursor: { show: false },
      select: { show: false, left: 0, top: 0, width: 0, height: 0 },
      scales: {
        x: scaleOf(() => this.xRange, plot.x?.isLogarithmic),
        y: scaleOf(() => this.yRange, plot.y?.isLogarithmic),
      },
      axes: this.axes(),
      series: [{}, {}],
      hooks: { draw: [(canvas) => this.draw(canvas)] },
    };
    this.canvas = new uPlot(options, this.frameData(), container);
    this.observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = container;
      if (width === this.canvas.width && height === this.canvas.height) return;
      this.canvas.setSize({ width, height });
    });
    this.observer.observe(container);
  }

  /** Shows a range of x, and fits the y axis to what is then in sight. */
  showRange(xRange: Range): void {
    this.xRange = xRange;
    this.yRange = yRangeOf(this.plot, xRange);
    this.canvas.setData(this.frameData());
  }

  /** Draws the series of one label over all the others, which fade. Null shows all alike. */
  singleOut(label: string | null): void {
    if (label === this.singledOut) return;
    this.singledOut = label;
    this.canvas.setData(this.frameData());
  }

  /** From values to CSS pixels, which count from the corner inside the margins. */
  get projection(): Projection {
    return this.projectionOn(this.canvas);
  }

  destroy(): void {
    this.observer.disconnect();
    this.canvas.destroy();
  }

  /** uPlot needs a series for each scale, so it gets one that has no values. */
  private frameData(): uPlot.AlignedData {
    return [[...this.xRange], [null, null]];
  }

  private projectionOn({ bbox }: uPlot): Projection {
    const [widthPx, heightPx] = [bbox.width / uPlot.pxRatio, bbox.height / uPlot.pxRatio];
    return projectionOf(this.plot, { xRange: this.xRange, yRange: this.yRange, widthPx, heightPx });
  }

  private axes(): uPlot.Axis[] {
    const { plot, palette } = this;
    const axisOf = (ticksOn: (canvas: uPlot) => Tick[]): uPlot.Axis => ({
      grid: { stroke: palette.grid, width: 1 },
      ticks: { show: false },
      stroke: palette.muted,
      font: canvasFont(10),
      gap: 4,
      space: 1,
      splits: (canvas) => ticksOn(canvas).map(({ value }) => value),
      filter: (_canvas, splits) => splits,
      values: (canvas) => ticksOn(canvas).map(({ label }) => label),
    });
    const xAxis = axisOf(({ width }) =>
      xTicksOf(plot, this.xRange, width - AXIS_WIDTH_PX - RIGHT_MARGIN_PX),
    );
    const xAxisHeightPx = plot.x ? X_TICKS_HEIGHT_PX + X_LABEL_HEIGHT_PX : 0;
    const yAxis = axisOf(({ height }) => yTicksOf(plot, this.yRange, height - xAxisHeightPx));
    // Plots against time share one row of labels, which the stack draws under them all.
    const xLabels: uPlot.Axis = plot.x
      ? {
          size: X_TICKS_HEIGHT_PX,
          label: plot.x.label,
          labelFont: canvasFont(11),
          labelSize: X_LABEL_HEIGHT_PX,
        }
      : { size: 0, values: () => [] };
    return [
      { ...xAxis, ...xLabels },
      { ...yAxis, size: AXIS_WIDTH_PX },
    ];
  }

  private draw(canvas: uPlot): void {
    const { ctx: context, bbox } = canvas;
    const projection = this.projectionOn(canvas);
    const { widthPx, heightPx } = projection;
    const isFaded = ({ series }: Shape): boolean =>
      this.singledOut !== null && series !== undefined && series.label !== this.singledOut;
    const shapes = shapesOf(this.plot, projection);

    context.save();
    context.translate(bbox.left, bbox.top);
    context.scale(uPlot.pxRatio, uPlot.pxRatio);
    context.beginPath();
    context.rect(-OVERHANG_PX, -OVERHANG_PX, widthPx + 2 * OVERHANG_PX, heightPx + 2 * OVERHANG_PX);
    context.clip();
    context.lineJoin = 'bevel';
    for (const shape of [...shapes.filter(isFaded), ...shapes.filter((each) => !isFaded(each))]) {
      paint(context, shape, this.palette[shape.color], isFaded(shape) ? FADED_OPACITY : 1);
    }
    context.restore();
  }
}

function scaleOf(rangeNow: () => Range, isLogarithmic = false): uPlot.Scale {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot's enum exists only in its types.
  return { time: false, distr: isLogarithmic ? 3 : 1, range: () => [...rangeNow()] };
}

function paint(context: CanvasRenderingContext2D, shape: Shape, color: string, fade: number): void {
  const { outlines, opacity, stroke, hasEdge } = shape;
  context.globalAlpha = fade * opacity;
  context.fillStyle = color;
  if (stroke?.cap === 'square') {
    // A canvas fills thousands of rectangles several times faster than it strokes them as a path.
    const sizePx = stroke.widthPx;
    for (const [xPx, topPx, , bottomPx] of outlines) {
      context.fillRect(xPx - sizePx / 2, topPx - sizePx / 2, sizePx, bottomPx - topPx + sizePx);
    }
    return;
  }

  context.beginPath();
  for (const outline of outlines) {
    context.moveTo(outline[0], outline[1]);
    for (let i = 2; i < outline.length; i += 2) context.lineTo(outline[i], outline[i + 1]);
  }
  context.strokeStyle = color;
  context.lineWidth = (stroke ?? AREA_EDGE).widthPx;
  context.lineCap = stroke?.cap ?? 'butt';
  context.setLineDash([...(stroke?.dashesPx ?? [])]);
  if (stroke) context.stroke();
  else context.fill();
  if (hasEdge) {
    context.globalAlpha = fade * AREA_EDGE.opacity;
    context.stroke();
  }
}

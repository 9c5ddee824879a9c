/**
 * A plot's series as outlines in pixels, which a canvas and an SVG path draw alike. Detail finer than
 * a pixel is dropped but no spike is, so the size of a picture does not grow with the number of epochs.
 */
import { clamp } from '../numbers';
import { areaOpacity, type SeriesColor } from '../view/colors';
import { rowsInSight } from './axes';
import {
  gapThresholdS,
  seriesDashesPx,
  type Plot,
  type Range,
  type Series,
  type SeriesStyle,
} from './plot';

/** The area that a plot is drawn in. Pixels count from its top left corner. */
export interface Viewport {
  xRange: Range;
  yRange: Range;
  widthPx: number;
  heightPx: number;
}

/** The x and y of each vertex in turn. */
export type Outline = number[];

interface Stroke {
  widthPx: number;
  dashesPx: readonly number[];
  /** Only marks have caps. Each is a vertical stroke from its top down. */
  cap?: 'square' | 'round';
}

export interface Shape {
  /** The series that it draws. A limit has none. */
  series?: Series;
  color: SeriesColor;
  outlines: Outline[];
  opacity: number;
  /** Without it, the outlines are filled. */
  stroke?: Stroke;
  /** A faint edge tells filled areas apart where they overlap. */
  hasEdge?: boolean;
}

export const AREA_EDGE = { widthPx: 0.5, opacity: 0.4 };

/** Shapes are clipped this far outside the viewport, so that a mark on its edge is whole. */
export const OVERHANG_PX = 5;

const LINE_WIDTH_PX = 1.25;
const POINT_SIZE_PX = { dense: 2, sparse: 3.5 };
const DOT_SIZE_PX = 6;
const MAX_BAR_THICKNESS_PX = 7;
export const LIMIT_DASHES_PX = [2, 3];
/**
 * A value far beyond the axis is brought in to this distance, as renderers fail on huge
 * coordinates.
 */
const FARTHEST_PX = 1e4;

export interface Projection extends Viewport {
  xPx: (x: number) => number;
  yPx: (value: number) => number;
}

export function projectionOf({ x, y }: Plot, viewport: Viewport): Projection {
  const { xRange, yRange, widthPx, heightPx } = viewport;
  const xShare = shareOf(xRange, x?.isLogarithmic);
  const yShare = shareOf(yRange, y?.isLogarithmic);
  return {
    ...viewport,
    xPx: (value) => clamp(widthPx * xShare(value), -FARTHEST_PX, FARTHEST_PX),
    yPx: (value) => clamp(heightPx * (1 - yShare(value)), -FARTHEST_PX, FARTHEST_PX),
  };
}

function shareOf([min, max]: Range, isLogarithmic = false): (value: number) => number {
  if (!isLogarithmic) return (value) => (value - min) / (max - min);
  const span = Math.log(max / min);
  return (value) => Math.log(Math.max(0, value) / min) / span;
}

/** The shapes of a plot in the order of drawing, which puts areas under lines. */
export function shapesOf(plot: Plot, projection: Projection): Shape[] {
  const stacked = stackShares(plot.series);
  const isUnder = ({ style }: Series): boolean => style === 'band' || style === 'histogram';
  const ordered = [...stacked.filter(isUnder), ...stacked.filter((each) => !isUnder(each))];
  const shapes = ordered.flatMap((series) => new Tracer(plot, series, projection).shapes());
  if (!plot.limits) return shapes;

  const { values, color = 'poor' } = plot.limits;
  const { yPx, widthPx } = projection;
  const outlines = values.map((value) => [0, yPx(value), widthPx, yPx(value)]);
  const stroke = { widthPx: 1, dashesPx: LIMIT_DASHES_PX };
  return [...shapes, { color, outlines, opacity: 1, stroke }];
}

/** Gives each share its upper edge. Filled down to 0 in this order, they leave each its own part. */
export function stackShares(series: readonly Series[]): Series[] {
  const stacked = [...series];
  for (let index = stacked.length - 2; index >= 0; index--) {
    const [upper, lower] = [stacked[index], stacked[index + 1]];
    if (upper.style !== 'share' || lower.style !== 'share') continue;
    const values = upper.values.map((value, row) => value + lower.values[row]);
    stacked[index] = { ...upper, values };
  }
  return stacked;
}

/** Where a value is marked. Infinite crosses hang from the top edge, one under another. */
export function markYPx(plot: Plot, series: Series, row: number, projection: Projection): number {
  if (series.values[row] !== Infinity) {
    return clamp(projection.yPx(series.values[row]), 0, projection.heightPx);
  }
  const hanging = plot.series.filter(({ values }) => values[row] === Infinity);
  return 3 * crossArmPx(plot) * hanging.indexOf(series);
}

/** A cross is made large enough to be seen over a dot. */
function crossArmPx({ series }: Plot): number {
  return series.some(({ style }) => style === 'marked') ? 5 : 2.5;
}

/** The rows that have the min and the max within one column of pixels. */
interface PixelColumn {
  index: number;
  minRow: number;
  maxRow: number;
}

class Tracer {
  private readonly firstRow: number;
  private readonly lastRow: number;
  private readonly longestStep: number;

  constructor(
    private readonly plot: Plot,
    private readonly series: Series,
    private readonly projection: Projection,
  ) {
    [this.firstRow, this.lastRow] = rowsInSight(series, projection.xRange);
    this.longestStep = plot.x ? Infinity : gapThresholdS(series.x);
  }

  shapes(): Shape[] {
    const line = (): Shape[] => [this.stroked(this.lines(), LINE_WIDTH_PX)];
    const dots = (): Shape[] => [this.stroked(this.marks(), DOT_SIZE_PX, 'round')];
    const byStyle: Record<SeriesStyle, () => Shape[]> = {
      line,
      dashed: line,
      dotted: line,
      marked: () => [...line(), ...dots()],
      points: () => [this.stroked(this.marks(), this.pointSizePx(), 'square')],
      dots,
      crosses: () => [this.stroked(this.crosses(), crossArmPx(this.plot) / 2.5)],
      band: () => [this.band()],
      bar: () => [this.stroked(this.bars(), this.barThicknessPx())],
      share: () => [this.filled(this.areas(), 1)],
      histogram: () => [this.filled(this.histogram(), 0.35)],
    };
    return byStyle[this.series.style]();
  }

  private filled(outlines: Outline[], opacity: number): Shape {
    return { series: this.series, color: this.series.color, outlines, opacity };
  }

  private stroked(outlines: Outline[], widthPx: number, cap?: Stroke['cap']): Shape {
    const dashesPx = cap ? [] : seriesDashesPx(this.series);
    return { ...this.filled(outlines, 1), stroke: { widthPx, dashesPx, cap } };
  }

  /**
   * The segments that have no gap. A gap within one column of pixels cannot be seen, and is
   * closed.
   */
  private segments(): PixelColumn[][] {
    const { x, values } = this.series;
    const { xPx } = this.projection;
    const segments: PixelColumn[][] = [];
    let column: PixelColumn | undefined;
    let previousRow = -Infinity;
    for (let row = this.firstRow; row <= this.lastRow; row++) {
      const value = values[row];
      if (!Number.isFinite(value)) continue;
      const index = Math.floor(xPx(x[row]));
      if (column?.index === index) {
        if (value < values[column.minRow]) column.minRow = row;
        if (value >= values[column.maxRow]) column.maxRow = row;
      } else {
        if (row > previousRow + 1 || x[row] - x[previousRow] > this.longestStep) segments.push([]);
        column = { index, minRow: row, maxRow: row };
        segments[segments.length - 1].push(column);
      }
      previousRow = row;
    }
    return segments;
  }

  /** A lone value is widened to a short dash, since a line of no length is not drawn. */
  private through(rows: number[], valueAt: (row: number) => number): Outline {
    const { xPx, yPx } = this.projection;
    const outline: Outline = [];
    for (const row of rows) outline.push(xPx(this.series.x[row]), yPx(valueAt(row)));
    if (rows.length > 1) return outline;
    return [outline[0] - 0.75, outline[1], outline[0] + 0.75, outline[1]];
  }

  private lines(): Outline[] {
    return this.segments().map((columns) => {
      const rows: number[] = [];
      for (const { minRow, maxRow } of columns) {
        rows.push(Math.min(minRow, maxRow));
        if (minRow !== maxRow) rows.push(Math.max(minRow, maxRow));
      }
      return this.through(rows, (row) => this.series.values[row]);
    });
  }

  /** An area is filled down to 0, but for a band, which has a lower edge of its own. */
  private areas(): Outline[] {
    const { style, values, lows } = this.series;
    const lowAt = (row: number): number => (style === 'band' ? (lows?.[row] ?? -values[row]) : 0);
    return this.segments().map((columns) => {
      const rows = columns.map(({ maxRow }) => maxRow);
      const backRows = style === 'band' ? rows.toReversed() : [rows[rows.length - 1], rows[0]];
      return [...this.through(rows, (row) => values[row]), ...this.through(backRows, lowAt)];
    });
  }

  private band(): Shape {
    const bandCount = this.plot.series.filter(({ style }) => style === 'band').length;
    return { ...this.filled(this.areas(), areaOpacity(bandCount)), hasEdge: true };
  }

  /** Points are larger where there is room for them, since a lone small one is easily missed. */
  private pointSizePx(): number {
    const { dense, sparse } = POINT_SIZE_PX;
    return (this.lastRow - this.firstRow) * sparse < this.projection.widthPx ? sparse : dense;
  }

  /** Marks that touch within a column of pixels become one stroke. */
  private marks(): Outline[] {
    const { x, values } = this.series;
    const { xPx, yPx } = this.projection;
    const strokes: Outline[] = [];
    let columnXPx = NaN;
    let columnYsPx: number[] = [];
    const finishColumn = (): void => {
      let stroke: Outline | undefined;
      for (const markPx of columnYsPx.sort((a, b) => a - b)) {
        if (stroke && markPx - stroke[3] <= POINT_SIZE_PX.dense) stroke[3] = markPx;
        else strokes.push((stroke = [columnXPx, markPx - 0.1, columnXPx, markPx]));
      }
      columnYsPx = [];
    };
    for (let row = this.firstRow; row <= this.lastRow; row++) {
      if (!Number.isFinite(values[row])) continue;
      const atPx = xPx(x[row]);
      if (!(atPx - columnXPx < 1)) {
        finishColumn();
        columnXPx = atPx;
      }
      columnYsPx.push(yPx(values[row]));
    }
    finishColumn();
    return strokes;
  }

  private crosses(): Outline[] {
    const { plot, series, projection } = this;
    const armPx = crossArmPx(plot);
    const takenCells = new Set<string>();
    const arms: Outline[] = [];
    for (let row = this.firstRow; row <= this.lastRow; row++) {
      if (Number.isNaN(series.values[row])) continue;
      const [xPx, yPx] = [projection.xPx(series.x[row]), markYPx(plot, series, row, projection)];
      const cell = `${Math.round(xPx / armPx)},${Math.round(yPx / armPx)}`;
      if (takenCells.has(cell)) continue;
      takenCells.add(cell);
      for (const risePx of [armPx, -armPx]) {
        arms.push([xPx - armPx, yPx - risePx, xPx + armPx, yPx + risePx]);
      }
    }
    return arms;
  }

  private barThicknessPx(): number {
    const { yPx } = this.projection;
    return Math.min(MAX_BAR_THICKNESS_PX, (this.series.thickness ?? 0.55) * (yPx(0) - yPx(1)));
  }

  /** A bar is at least a pixel long, so that a single epoch can be seen in a day. */
  private bars(): Outline[] {
    const { x, values } = this.series;
    const { xPx, yPx } = this.projection;
    const bars: Outline[] = [];
    const latestByValue = new Map<number, Outline>();
    for (let row = this.firstRow; row <= this.lastRow; row++) {
      if (Number.isNaN(values[row])) continue;
      const fromPx = xPx(x[row]);
      const lastsToNext = x[row + 1] - x[row] <= this.longestStep;
      const toPx = Math.max(fromPx + 1, lastsToNext ? xPx(x[row + 1]) : fromPx);
      const latest = latestByValue.get(values[row]);
      if (latest && fromPx <= latest[2]) {
        latest[2] = toPx;
      } else {
        const bar = [fromPx, yPx(values[row]), toPx, yPx(values[row])];
        latestByValue.set(values[row], bar);
        bars.push(bar);
      }
    }
    return bars;
  }

  private histogram(): Outline[] {
    const { x, values } = this.series;
    const { xPx, yPx } = this.projection;
    return Array.from(x.subarray(1), (to, row) => {
      const [left, right, top, base] = [xPx(x[row]), xPx(to) - 1, yPx(values[row]), yPx(0)];
      return [left, base, left, top, right, top, right, base];
    });
  }
}

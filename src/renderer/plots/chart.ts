import type uPlot from 'uplot';
import { tickLabels } from '@shared/format';
import { clamp, floorIndex, roundSteps } from '@shared/numbers';
import {
  seriesDashesPx,
  stackShares,
  valueRange,
  valueTicks,
  type Plot,
  type Series,
} from '@shared/series/plot';
import { areaOpacity } from '@shared/view/colors';
import type { TimeRange } from '../state/view';
import { createBareChart, scaleOf, type ChartOptions } from '../ui/bareChart';
import { traceCross } from '../ui/canvas';
import { canvasFont, withAlpha, type Palette } from '../ui/palette';

/** The same for every chart, so that their time axes line up. plots.css has them too. */
const AXIS_WIDTH_PX = 62;
const RIGHT_MARGIN_PX = 12;
const MIN_TIME_GAP_PX = 64;
const MIN_VALUE_GAP_PX = 14;
const CROSS_ARM_PX = 2.5;

export function timeTicks([fromS, toS]: TimeRange, widthPx: number): number[] {
  return roundSteps(fromS, toS, Math.max(1, widthPx / MIN_TIME_GAP_PX));
}

export interface ChartSpec {
  plot: Plot;
  timeS: Float64Array;
  palette: Palette;
}

/** A chart that only draws. The cursor and the pointer belong to the stack. */
export function createChart(container: HTMLElement, spec: ChartSpec): uPlot {
  const { plot, timeS, palette } = spec;
  const columns: (number | null)[][] = [];
  const series: uPlot.Series[] = [{}];
  const bands: uPlot.Band[] = [];
  const add = (each: Series, sign: number): void => {
    columns.push(withGaps(each.values, sign, plot.isLogarithmic ? Number.MIN_VALUE : -Infinity));
    series.push(seriesStyle(each, palette));
  };
  // Later series cover earlier ones, so the bands go first.
  const bandSeries = plot.series.filter(({ style }) => style === 'band');
  for (const band of bandSeries) {
    bands.push({
      series: [series.length, series.length + 1],
      fill: withAlpha(palette[band.color], areaOpacity(bandSeries.length)),
    });
    add(band, 1);
    add(band, -1);
  }
  for (const line of stackShares(plot.series).filter(({ style }) => style !== 'band')) add(line, 1);

  const rangeOfValues = (chart: uPlot): uPlot.Range.MinMax =>
    valueRange(plot, ...epochsInSight(chart, timeS));
  const options: ChartOptions = {
    padding: [5, RIGHT_MARGIN_PX, 5, 0],
    scales: {
      x: { time: false, auto: false },
      y: scaleOf(rangeOfValues, plot.isLogarithmic),
    },
    axes: axesOf(spec),
    series,
    bands,
    hooks: { draw: [(chart) => drawLimits(chart, spec), (chart) => drawCrosses(chart, spec)] },
  };
  return createBareChart(container, options, [timeS, ...columns]);
}

function epochsInSight(
  { scales: { x } }: uPlot,
  timeS: Float64Array,
): [first: number, last: number] {
  const last = Math.min(floorIndex(timeS, x.max ?? Infinity) + 1, timeS.length - 1);
  return [floorIndex(timeS, x.min ?? 0), last];
}

/** uPlot marks a gap with null. */
function withGaps(values: Float64Array, sign: number, least: number): (number | null)[] {
  const result = new Array<number | null>(values.length);
  for (let i = 0; i < values.length; i++) {
    result[i] = Number.isFinite(values[i]) ? Math.max(least, sign * values[i]) : null;
  }
  return result;
}

function seriesStyle(series: Series, palette: Palette): uPlot.Series {
  const stroke = palette[series.color];
  const dash = seriesDashesPx(series).map((lengthPx) => lengthPx * devicePixelRatio);
  const noPoints = { show: false };
  const styles: Record<Series['style'], uPlot.Series> = {
    line: { stroke, width: 1.25, dash, points: noPoints },
    dashed: { stroke, width: 1.25, dash, points: noPoints },
    band: { stroke: withAlpha(stroke, 0.35), width: 0.5, points: noPoints },
    bar: { stroke, width: 7, points: noPoints },
    share: { fill: stroke, width: 0, points: noPoints },
    crosses: { show: false },
    points: { paths: () => null, points: { show: true, size: 2.5, width: 0, fill: stroke } },
  };
  return styles[series.style];
}

function axesOf({ plot, palette }: ChartSpec): uPlot.Axis[] {
  const common = { grid: { stroke: palette.grid, width: 1 }, ticks: { show: false } };
  const { series } = plot;
  const labelsOf = (values: number[]): string[] =>
    series[0]?.style === 'bar'
      ? values.map((row) => series[series.length - row].label)
      : tickLabels(values);
  return [
    {
      ...common,
      size: 0,
      splits: (chart, _axis, min, max) =>
        timeTicks([min, max], chart.width - AXIS_WIDTH_PX - RIGHT_MARGIN_PX),
      values: () => [],
    },
    {
      ...common,
      size: AXIS_WIDTH_PX,
      stroke: palette.muted,
      font: canvasFont(10),
      gap: 4,
      space: 1,
      splits: (chart, _axis, min, max) =>
        valueTicks(plot, min, max, Math.min(12, chart.height / MIN_VALUE_GAP_PX)),
      filter: (_chart, splits) => splits,
      values: (_chart, splits) => labelsOf(splits),
    },
  ];
}

function drawLimits(chart: uPlot, { plot, palette }: ChartSpec): void {
  const { ctx: context, bbox: box } = chart;
  context.save();
  context.fillStyle = palette.poor;
  for (const value of plot.limits?.values ?? []) {
    const y = Math.round(chart.valToPos(value, 'y', true));
    for (let x = 0; x < box.width; x += 5 * devicePixelRatio) {
      context.fillRect(box.left + x, y, 2 * devicePixelRatio, devicePixelRatio);
    }
  }
  context.restore();
}

/** uPlot has no such mark, and would leave out those that are beyond the axis. */
function drawCrosses(chart: uPlot, { plot, timeS, palette }: ChartSpec): void {
  const { ctx: context, bbox: box } = chart;
  const [first, last] = epochsInSight(chart, timeS);
  context.save();
  context.lineWidth = devicePixelRatio;
  for (const { values, color } of plot.series.filter(({ style }) => style === 'crosses')) {
    context.beginPath();
    for (let epoch = first; epoch <= last; epoch++) {
      if (Number.isNaN(values[epoch])) continue;
      const xPx = chart.valToPos(timeS[epoch], 'x', true);
      if (xPx < box.left || xPx > box.left + box.width) continue;
      const yPx = clamp(chart.valToPos(values[epoch], 'y', true), box.top, box.top + box.height);
      traceCross(context, xPx, yPx, CROSS_ARM_PX * devicePixelRatio);
    }
    context.strokeStyle = palette[color];
    context.stroke();
  }
  context.restore();
}

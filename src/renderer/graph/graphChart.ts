import type uPlot from 'uplot';
import { tickLabels } from '@shared/format';
import { createBareChart, scaleOf, type ChartOptions } from '../ui/bareChart';
import { canvasFont, withAlpha, type Palette } from '../ui/palette';
import { extentOf, curveDashesPx, ticksOf, widened, type Graph, type Values } from './graph';
import { drawCrosses, drawHistogram } from './graphMarks';

const MIN_GAP_PX = { x: 70, y: 22 };

/** A chart that only draws. The pointer and the keys belong to its figure. */
export function createGraphChart(container: HTMLElement, graph: Graph, palette: Palette): uPlot {
  const columns: (number | null)[][] = [];
  const series: uPlot.Series[] = [{}];
  const bands: uPlot.Band[] = [];
  const floor = graph.isLogarithmic ? 0 : -Infinity;
  const add = (values: Values, style: uPlot.Series): void => {
    // uPlot marks a gap with null.
    columns.push(Array.from(values, (value) => (value !== null && value > floor ? value : null)));
    series.push({ points: { show: false }, ...style });
  };
  const bandAlpha = graph.curves.filter(({ band }) => band).length > 1 ? 0.09 : 0.2;
  // Later series cover earlier ones, so the bands go first.
  for (const { band, color } of graph.curves) {
    if (!band) continue;
    bands.push({
      series: [series.length, series.length + 1],
      fill: withAlpha(palette[color], bandAlpha),
    });
    const edge = { stroke: withAlpha(palette[color], 0.45), width: 0.5 };
    add(band.high, edge);
    add(band.low, edge);
  }
  for (const curve of graph.curves) {
    const { values, color, style } = curve;
    const stroke = palette[color];
    const dash = curveDashesPx(curve).map((lengthPx) => lengthPx * devicePixelRatio);
    const points = { show: style === 'marked', size: 6, width: 0, fill: stroke };
    if (style === 'points') add(values, { width: 0, points: { ...points, show: true, size: 4 } });
    else add(values, { stroke, width: 1.4, dash, points });
  }

  const { x, histogram, curves } = graph;
  const xMargin = histogram || curves[0].style === 'marked' ? 0.03 : 0;
  const xRange = widened(extentOf([x.values]), xMargin, x.isLogarithmic);
  const yRange = graph.range ?? widened(extentOf(columns), 0.06, graph.isLogarithmic);
  const options: ChartOptions = {
    padding: [8, 18, 0, 0],
    scales: {
      x: scaleOf(() => xRange, x.isLogarithmic),
      y: scaleOf(() => yRange, graph.isLogarithmic),
    },
    axes: axesOf(graph, palette),
    series,
    bands,
    hooks: {
      drawAxes: [(chart) => drawHistogram(chart, graph, palette)],
      draw: [(chart) => drawCrosses(chart, graph, palette)],
    },
  };
  return createBareChart(container, options, [x.values, ...columns]);
}

function axesOf({ x, isLogarithmic }: Graph, palette: Palette): uPlot.Axis[] {
  const common: uPlot.Axis = {
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
    stroke: palette.muted,
    font: canvasFont(10),
    space: 1,
    filter: (_chart, splits) => splits,
    values: (_chart, splits) => tickLabels(splits),
  };
  const { names } = x;
  const xTicks: uPlot.Axis = names
    ? { splits: () => [...x.values], values: () => names }
    : {
        splits: ({ width }, _axis, min, max) =>
          ticksOf([min, max], Math.max(3, width / MIN_GAP_PX.x), x.isLogarithmic),
      };
  return [
    { ...common, ...xTicks, size: 18, label: x.label, labelFont: canvasFont(11), labelSize: 16 },
    {
      ...common,
      size: 50,
      splits: ({ height }, _axis, min, max) =>
        ticksOf([min, max], Math.max(3, Math.min(14, height / MIN_GAP_PX.y)), isLogarithmic),
    },
  ];
}

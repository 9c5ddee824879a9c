/** What a graph has beyond uPlot's lines, and where its points are. */
import type uPlot from 'uplot';
import { traceCross } from '../ui/canvas';
import { withAlpha, type Palette } from '../ui/palette';
import type { Curve, Graph } from './graph';

const CROSS_REACH_PX = 5;

/** In CSS pixels from the corner of the plotting area; null where the curve has a gap. */
export function placeOf(chart: uPlot, graph: Graph, curve: Curve, index: number): DOMPoint | null {
  const value = curve.values[index] ?? NaN;
  const xPx = chart.valToPos(graph.x.values[index], 'x');
  if (Number.isFinite(value)) return new DOMPoint(xPx, Math.max(0, chart.valToPos(value, 'y')));
  if (!curve.diverged?.[index]) return null;
  // Crosses with no value hang from the top edge, one under the other.
  const hanging = graph.curves.filter(
    (each) => each.diverged?.[index] && each.values[index] === null,
  );
  return new DOMPoint(xPx, 3 * CROSS_REACH_PX * hanging.indexOf(curve));
}

export function drawHistogram(chart: uPlot, { histogram }: Graph, palette: Palette): void {
  if (!histogram) return;
  const { ctx: context } = chart;
  const basePx = chart.valToPos(0, 'y', true);
  context.save();
  context.fillStyle = withAlpha(palette[histogram.color], 0.35);
  for (const { from, to, height } of histogram.bars) {
    const leftPx = chart.valToPos(from, 'x', true);
    const widthPx = chart.valToPos(to, 'x', true) - leftPx - devicePixelRatio;
    context.fillRect(leftPx, basePx, widthPx, chart.valToPos(height, 'y', true) - basePx);
  }
  context.restore();
}

export function drawCrosses(chart: uPlot, graph: Graph, palette: Palette): void {
  const { ctx: context, bbox } = chart;
  context.save();
  context.translate(bbox.left, bbox.top);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.setLineDash([]);
  context.lineWidth = 2;
  for (const curve of graph.curves) {
    context.strokeStyle = palette[curve.color];
    context.beginPath();
    for (const [index, isCrossed] of curve.diverged?.entries() ?? []) {
      const place = isCrossed && placeOf(chart, graph, curve, index);
      if (place) traceCross(context, place.x, place.y, CROSS_REACH_PX);
    }
    context.stroke();
  }
  context.restore();
}

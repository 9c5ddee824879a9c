/** Which point of a graph the pointer or the keys mean. */
import type uPlot from 'uplot';
import { clamp } from '@shared/numbers';
import type { Graph } from './graph';
import { placeOf } from './graphMarks';

export interface GraphPoint {
  curve: number;
  index: number;
}

/** The nearest in x, on the curve that is nearest there. */
export function pointNear(
  chart: uPlot,
  graph: Graph,
  clientX: number,
  clientY: number,
): GraphPoint | null {
  const area = chart.over.getBoundingClientRect();
  const index = chart.posToIdx(clientX - area.x);
  const distancesPx = graph.curves.map((curve) => {
    const place = placeOf(chart, graph, curve, index);
    return place ? Math.abs(area.y + place.y - clientY) : Infinity;
  });
  const leastPx = Math.min(...distancesPx);
  return leastPx < Infinity ? { curve: distancesPx.indexOf(leastPx), index } : null;
}

/** Null for a key that does not move the point. */
export function pointAfterKey(
  graph: Graph,
  from: GraphPoint | null,
  key: string,
): GraphPoint | null {
  const last = graph.x.values.length - 1;
  const leap = Math.ceil(last / 20);
  const moves: Partial<Record<string, [curves: number, indices: number]>> = {
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    PageUp: [0, -leap],
    PageDown: [0, leap],
    Home: [0, -Infinity],
    End: [0, Infinity],
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
  };
  const move = moves[key];
  if (!move) return null;
  return {
    curve: clamp((from?.curve ?? 0) + move[0], 0, graph.curves.length - 1),
    index: clamp((from?.index ?? -1) + move[1], 0, last),
  };
}

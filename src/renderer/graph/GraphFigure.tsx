import './graph.css';
import {
  useEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
} from 'react';
import type uPlot from 'uplot';
import { usePalette } from '../ui/palette';
import type { Graph } from './graph';
import { createGraphChart } from './graphChart';
import { GraphLegend } from './GraphLegend';
import { placeOf } from './graphMarks';
import { pointAfterKey, pointNear, type GraphPoint } from './graphPointing';

interface GraphFigureProps {
  graph: Graph;
  /** A point was clicked, or Enter was pressed on it. */
  onPick?: (point: GraphPoint) => void;
}

interface Pointed extends GraphPoint {
  graph: Graph;
  leftPx: number;
  topPx: number;
}

export function GraphFigure({ graph, onPick }: GraphFigureProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>(null);
  const palette = usePalette();
  const [lastPointed, setPointed] = useState<Pointed | null>(null);
  const pointed = lastPointed?.graph === graph ? lastPointed : null;

  useEffect(() => {
    if (!container.current) return undefined;
    const created = createGraphChart(container.current, graph, palette);
    chart.current = created;
    return () => created.destroy();
  }, [graph, palette]);

  const pointAt = (point: GraphPoint | null): void => {
    if (!point || !chart.current) {
      setPointed(null);
      return;
    }
    const { offsetLeft, offsetTop } = chart.current.over;
    const place = placeOf(chart.current, graph, graph.curves[point.curve], point.index);
    const leftPx = offsetLeft + chart.current.valToPos(graph.x.values[point.index], 'x');
    setPointed({ ...point, graph, leftPx, topPx: offsetTop + (place?.y ?? 0) });
  };
  const pointUnder = ({ clientX, clientY }: MouseEvent): GraphPoint | null =>
    chart.current && pointNear(chart.current, graph, clientX, clientY);
  const onClick = (event: MouseEvent): void => {
    const point = pointUnder(event);
    if (point) onPick?.(point);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && pointed) onPick?.(pointed);
    const next = pointAfterKey(graph, pointed, event.key);
    if (!next) return;
    event.preventDefault();
    pointAt(next);
  };

  const keysHint = `Arrows move from point to point${onPick ? ', and Enter picks one' : ''}`;
  return (
    <figure className="graph" aria-label={graph.title}>
      <GraphLegend graph={graph} />
      <div
        className={onPick ? 'graph-area can-pick' : 'graph-area'}
        role="application"
        aria-label={`${graph.title}. ${keysHint}.`}
        tabIndex={0}
        onPointerMove={(event) => pointAt(pointUnder(event))}
        onPointerLeave={() => setPointed(null)}
        onBlur={() => setPointed(null)}
        onClick={onClick}
        onKeyDown={onKeyDown}
      >
        <div ref={container} className="fill" />
        {pointed && (
          <span className="graph-marker" style={{ left: pointed.leftPx, top: pointed.topPx }} />
        )}
        <output>{pointed && graph.describe(graph.curves[pointed.curve], pointed.index)}</output>
      </div>
    </figure>
  );
}

/** A plot that has its own x axis. The pointer and the arrow keys read its points. */
import { useState, type KeyboardEvent, type MouseEvent, type ReactElement } from 'react';
import { clamp, nearestIndex } from '@shared/numbers';
import { xRangeOf } from '@shared/series/axes';
import { headingOf, isArea, type Plot, type Series } from '@shared/series/plot';
import { markYPx, type Projection } from '@shared/series/shapes';
import { AXIS_WIDTH_PX, TOP_MARGIN_PX } from './chart';
import { PlotCaption, useChart } from './PlotCaption';

export interface PlotPoint {
  series: Series;
  row: number;
}

interface PlotFigureProps {
  plot: Plot;
  /** Is called when a point is clicked, or Enter is pressed on it. */
  onPick?: (point: PlotPoint) => void;
}

interface MarkedPoint extends PlotPoint {
  leftPx: number;
  topPx: number;
}

export function PlotFigure({ plot, onPick }: PlotFigureProps): ReactElement {
  const { container, chart, singledOut, singleOut } = useChart(plot, () => xRangeOf(plot));
  const [lastMarked, setMarked] = useState<MarkedPoint | null>(null);
  const marked = lastMarked && plot.series.includes(lastMarked.series) ? lastMarked : null;
  const readable = plot.series.filter(
    (series) => !isArea(series) && (singledOut === null || series.label === singledOut),
  );

  const mark = (point: PlotPoint | null): void => {
    if (!point || !chart.current) {
      setMarked(null);
      return;
    }
    const { x, y } = positionOf(plot, point, chart.current.projection);
    setMarked({ ...point, leftPx: AXIS_WIDTH_PX + x, topPx: TOP_MARGIN_PX + (y || 0) });
  };
  const pointUnder = ({ clientX, clientY, currentTarget }: MouseEvent): PlotPoint | null => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const pointer = { x: clientX - left - AXIS_WIDTH_PX, y: clientY - top - TOP_MARGIN_PX };
    return chart.current && nearestPoint(plot, readable, chart.current.projection, pointer);
  };
  const onClick = (event: MouseEvent): void => {
    const point = pointUnder(event);
    if (point) onPick?.(point);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && marked) onPick?.(marked);
    const next = pointAfterKey(readable, marked, event.key);
    if (!next) return;
    event.preventDefault();
    mark(next);
  };

  const keysHint = `Arrows move from point to point${onPick ? ', and Enter picks one' : ''}`;
  return (
    <figure className="plot-figure" aria-label={headingOf(plot)}>
      <PlotCaption plot={plot} singledOut={singledOut} singleOut={singleOut} />
      <div
        className={onPick ? 'figure-area can-pick' : 'figure-area'}
        role="application"
        aria-label={`${headingOf(plot)}. ${keysHint}.`}
        tabIndex={0}
        onPointerMove={(event) => mark(pointUnder(event))}
        onPointerLeave={() => setMarked(null)}
        onBlur={() => setMarked(null)}
        onClick={onClick}
        onKeyDown={onKeyDown}
      >
        <div ref={container} className="fill" />
        {marked && (
          <span className="figure-marker" style={{ left: marked.leftPx, top: marked.topPx }} />
        )}
        <output>{marked && plot.describe?.(marked.series, marked.row)}</output>
      </div>
    </figure>
  );
}

interface Pixel {
  x: number;
  y: number;
}

/** Its y is NaN where the series has no value. */
function positionOf(plot: Plot, { series, row }: PlotPoint, projection: Projection): Pixel {
  return { x: projection.xPx(series.x[row]), y: markYPx(plot, series, row, projection) };
}

/** Each series offers its point that is nearest in x, and the one nearest to the pointer is taken. */
function nearestPoint(
  plot: Plot,
  candidates: readonly Series[],
  projection: Projection,
  pointer: Pixel,
): PlotPoint | null {
  let nearest: PlotPoint | null = null;
  let nearestPx = Infinity;
  for (const series of candidates) {
    const point = { series, row: nearestRow(series, projection, pointer.x) };
    const { x, y } = positionOf(plot, point, projection);
    const distancePx = Math.hypot(x - pointer.x, y - pointer.y);
    if (distancePx < nearestPx) [nearest, nearestPx] = [point, distancePx];
  }
  return nearest;
}

/** Bisects in pixels, because the axis may be logarithmic. */
function nearestRow({ x }: Series, { xPx }: Projection, atPx: number): number {
  let [low, high] = [0, x.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xPx(x[middle]) <= atPx) low = middle;
    else high = middle;
  }
  return atPx - xPx(x[low]) <= xPx(x[high]) - atPx ? low : high;
}

/** The result is null for a key that does not move the point. */
function pointAfterKey(
  candidates: readonly Series[],
  from: PlotPoint | null,
  key: string,
): PlotPoint | null {
  const current = from?.series ?? candidates.at(0);
  if (!current) return null;
  const leap = Math.ceil((current.x.length - 1) / 20);
  const moves: Partial<Record<string, [series: number, rows: number]>> = {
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
  const series = candidates[clamp(candidates.indexOf(current) + move[0], 0, candidates.length - 1)];
  const row = clamp((from?.row ?? -1) + move[1], 0, current.x.length - 1);
  return { series, row: series.x === current.x ? row : nearestIndex(series.x, current.x[row]) };
}

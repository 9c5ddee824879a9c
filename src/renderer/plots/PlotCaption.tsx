/** What a plot against time and any other plot share: the caption, and the life of the chart. */
import './plots.css';
import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type CSSProperties,
  type ReactElement,
  type RefObject,
} from 'react';
import {
  headingOf,
  isArea,
  legendOf,
  seriesDashesPx,
  type Plot,
  type Range,
  type Series,
} from '@shared/series/plot';
import { LIMIT_DASHES_PX } from '@shared/series/shapes';
import { Swatch } from '../ui/legend';
import { cssColor, usePalette } from '../ui/palette';
import { Chart } from './chart';

/** With more series than this, colours alone do not tell them apart, so a click singles one out. */
const MAX_DISTINCT_SERIES = 8;

export function isCrowded(plot: Plot): boolean {
  return legendOf(plot).length > MAX_DISTINCT_SERIES;
}

export interface ChartHandle {
  container: RefObject<HTMLDivElement | null>;
  chart: RefObject<Chart | null>;
  /** The label of the series that is drawn over the others, if there is one. */
  singledOut: string | null;
  singleOut: (label: string | null) => void;
}

/** Keeps a chart of the plot in the element that is given `container` as its ref. */
export function useChart(plot: Plot, firstRange: () => Range): ChartHandle {
  const container = useRef<HTMLDivElement>(null);
  const chart = useRef<Chart>(null);
  const palette = usePalette();
  const [chosen, singleOut] = useState<string | null>(null);
  const singledOut = plot.series.some(({ label }) => label === chosen) ? chosen : null;
  const rangeNow = useEffectEvent(firstRange);

  useEffect(() => {
    if (!container.current) return undefined;
    const created = new Chart(container.current, plot, palette, rangeNow());
    chart.current = created;
    return () => {
      chart.current = null;
      created.destroy();
    };
  }, [plot, palette]);
  useEffect(() => chart.current?.singleOut(singledOut), [plot, palette, singledOut]);
  return { container, chart, singledOut, singleOut };
}

interface PlotCaptionProps extends Pick<ChartHandle, 'singledOut' | 'singleOut'> {
  plot: Plot;
  /** The text of each entry of the legend at the playhead, and the room to keep for the longest. */
  readouts?: { texts: string[]; width: string };
}

export function PlotCaption(props: PlotCaptionProps): ReactElement {
  const { plot, readouts, singledOut, singleOut } = props;
  const hasButtons = isCrowded(plot);
  const entries = legendOf(plot).map((series, index) => {
    const { label, shortLabel } = series;
    const content = (
      <>
        <Key series={series} />
        {shortLabel ?? label}{' '}
        {readouts && (
          <output aria-live="off" data-screen-only>
            {readouts.texts[index]}
          </output>
        )}
      </>
    );
    if (!hasButtons) return <span key={index}>{content}</span>;
    return (
      <button
        key={index}
        type="button"
        title={label === singledOut ? 'Show all alike' : `Single out ${label}`}
        aria-pressed={label === singledOut}
        onClick={() => singleOut(label === singledOut ? null : label)}
      >
        {content}
      </button>
    );
  });
  const note = plot.note || (plot.series.length === 0 ? 'There is nothing to plot.' : '');
  return (
    <figcaption
      className="plot-caption"
      style={{ '--value-width': readouts?.width } as CSSProperties}
    >
      <b>{headingOf(plot)}</b>
      {entries}
      {plot.limits?.label && plot.series.length > 0 && (
        <span>
          <Swatch color={plot.limits.color ?? 'poor'} dashesPx={LIMIT_DASHES_PX} />
          {plot.limits.label}
        </span>
      )}
      {note && <span className="plot-note">{note}</span>}
    </figcaption>
  );
}

function Key({ series }: { series: Series }): ReactElement | null {
  const { style, color, shortLabel } = series;
  // An entry with a short label goes with the one before it, which has shown the colour.
  if (shortLabel) return null;
  // One entry may stand for crosses of several colours.
  if (style === 'crosses') return <b>×</b>;
  if (!isArea(series)) return <Swatch color={color} dashesPx={seriesDashesPx(series)} />;
  const background = `color-mix(in srgb, ${cssColor(color)} ${style === 'share' ? 100 : 35}%, transparent)`;
  return <span className="swatch area" style={{ background }} />;
}

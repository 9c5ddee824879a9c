import { memo, useEffect, useMemo, useRef, type CSSProperties, type ReactElement } from 'react';
import { compact, distinctFigures } from '@shared/format';
import {
  isScattered,
  seriesDashesPx,
  valueRange,
  type Plot,
  type Series,
} from '@shared/series/plot';
import { usePlayhead, type Playhead } from '../state/playhead';
import { useView } from '../state/view';
import { cssColor, usePalette } from '../ui/palette';
import { Swatch } from '../ui/Swatch';
import { createChart } from './chart';
import { currentRange } from './timeRange';

interface PlotRowProps {
  plot: Plot;
  playhead: Playhead;
}

const BAR_HEIGHT_PX = 13;
/** A satellite has a residual only in its own slots, so its legend looks this far back. */
const LONGEST_CYCLE = 16;

export const PlotRow = memo(function PlotRow({ plot, playhead }: PlotRowProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const palette = usePalette();

  useEffect(() => {
    if (!container.current) return undefined;
    const chart = createChart(container.current, { plot, timeS: playhead.timeS, palette });
    const showRange = (): void => {
      const [min, max] = currentRange(playhead);
      chart.setScale('x', { min, max });
    };
    showRange();
    const unsubscribe = useView.subscribe((view, previous) => {
      if (view.timeRange !== previous.timeRange) showRange();
    });
    return () => {
      unsubscribe();
      chart.destroy();
    };
  }, [plot, playhead, palette]);

  const valueWidth = useMemo(() => valueWidthOf(plot, playhead.lastEpoch), [plot, playhead]);
  const isBars = plot.series[0]?.style === 'bar';
  const isShares = plot.series[0]?.style === 'share';
  return (
    <figure className={isShares ? 'plot shares' : 'plot'} aria-label={plot.title}>
      <figcaption style={{ '--value-width': valueWidth } as CSSProperties}>
        <b>{plot.unit ? `${plot.title}, ${plot.unit}` : plot.title}</b>
        {!isBars && <Legend plot={plot} playhead={playhead} />}
        {plot.limits && (
          <span>
            <b className="poor">····</b>
            {plot.limits.label}
          </span>
        )}
      </figcaption>
      <div
        ref={container}
        className="chart"
        style={isBars ? { minHeight: 10 + BAR_HEIGHT_PX * plot.series.length } : undefined}
      />
    </figure>
  );
});

function valueAt({ values, style }: Series, epoch: number): number {
  if (!isScattered(style)) return values[epoch];
  const recent = values.subarray(Math.max(0, epoch - LONGEST_CYCLE), epoch + 1);
  return recent.findLast((value) => !Number.isNaN(value)) ?? NaN;
}

/** Room for the longest value with two decimals, so that the legend keeps its lines during a replay. */
function valueWidthOf(plot: Plot, lastEpoch: number): string {
  const largest = Math.max(...valueRange(plot, 0, lastEpoch).map(Math.abs));
  const isLong = largest >= 1e4 && !plot.isLogarithmic;
  return isLong ? `${distinctFigures([-largest])[0].length + 2}ch` : '0px';
}

/** The values of lines are compared, so they get as many figures as tell them apart. */
function valueTextsAt({ series }: Plot, epoch: number): string[] {
  const lines = series.filter(({ style }) => style === 'line' || style === 'dashed');
  const lineTexts = distinctFigures(lines.map(({ values }) => values[epoch]));
  return series.map((each) => lineTexts[lines.indexOf(each)] ?? compact(valueAt(each, epoch)));
}

function Key({ series }: { series: Series }): ReactElement | null {
  const { style, color } = series;
  if (style === 'band') return null;
  if (style !== 'crosses') return <Swatch color={color} dashesPx={seriesDashesPx(series)} />;
  return <b style={{ color: cssColor(color) }}>×</b>;
}

function Legend({ plot, playhead }: PlotRowProps): ReactElement[] {
  const epoch = usePlayhead(playhead, 'shownEpoch');
  const valueTexts = valueTextsAt(plot, epoch);
  return plot.series.map((series, index) => (
    <span key={series.label} className={series.style === 'band' ? 'plot-band' : undefined}>
      <Key series={series} />
      {series.style === 'band' ? '2σ' : series.label}{' '}
      <output aria-live="off" data-screen-only>
        {valueTexts[index]}
      </output>
    </span>
  ));
}

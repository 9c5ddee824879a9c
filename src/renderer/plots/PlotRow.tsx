import { memo, useEffect, useRef, type ReactElement } from 'react';
import { compact } from '@shared/format';
import { isScattered, type Plot, type Series } from '@shared/series/plot';
import type { Playhead } from '../playback/playhead';
import { usePlayhead } from '../playback/usePlayhead';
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

  const isBars = plot.series[0]?.style === 'bar';
  const isShares = plot.series[0]?.style === 'share';
  return (
    <figure className={isShares ? 'plot shares' : 'plot'} aria-label={plot.title}>
      <figcaption>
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

function Key({ series: { style, color } }: { series: Series }): ReactElement | null {
  if (style === 'band') return null;
  if (style !== 'crosses') return <Swatch color={color} />;
  return <b style={{ color: cssColor(color) }}>×</b>;
}

function Legend({ plot, playhead }: PlotRowProps): ReactElement[] {
  const epoch = usePlayhead(playhead, 'shownEpoch');
  return plot.series.map((series) => (
    <span key={series.label} className={series.style === 'band' ? 'plot-band' : undefined}>
      <Key series={series} />
      {series.style === 'band' ? '2σ' : series.label}{' '}
      <output aria-live="off" data-screen-only>
        {compact(valueAt(series, epoch))}
      </output>
    </span>
  ));
}

import { memo, useEffect, useMemo, type ComponentProps, type ReactElement } from 'react';
import { compact, distinctFigures } from '@shared/format';
import { rowNameAt, timeRangeOf, yRangeOf } from '@shared/series/axes';
import { legendOf, readoutAt, type Plot } from '@shared/series/plot';
import { usePlayhead, type Playhead } from '../state/playhead';
import { useView } from '../state/view';
import { isCrowded, PlotCaption, useChart } from './PlotCaption';
import { currentRange } from './timeRange';

interface PlotRowProps {
  plot: Plot;
  playhead: Playhead;
}

const MIN_ROW_HEIGHT_PX = 13;
const MIN_BAR_THICKNESS_PX = 3;

/** A plot against time, whose legend gives the values at the playhead. */
export const PlotRow = memo(function PlotRow({ plot, playhead }: PlotRowProps): ReactElement {
  const { container, chart, singledOut, singleOut } = useChart(plot, () => currentRange(playhead));
  useEffect(
    () =>
      useView.subscribe((view, previous) => {
        if (view.timeRange !== previous.timeRange) chart.current?.showRange(currentRange(playhead));
      }),
    [chart, playhead],
  );

  const style = plot.series.at(0)?.style;
  const isStrip = style === undefined || style === 'share' || style === 'bar';
  const classes = ['plot', isStrip && 'strip', isCrowded(plot) && 'crowded'];
  return (
    <figure className={classes.filter(Boolean).join(' ')} aria-label={plot.title}>
      <LiveCaption plot={plot} playhead={playhead} singledOut={singledOut} singleOut={singleOut} />
      {style && <div ref={container} className="chart" style={{ minHeight: rowsHeightPx(plot) }} />}
    </figure>
  );
});

/**
 * A chart of named rows needs room for each name and each bar. Any other takes its height from the
 * style sheet.
 */
function rowsHeightPx({ y, series }: Plot): number | undefined {
  if (!y?.names) return undefined;
  const rowPx = Math.max(MIN_ROW_HEIGHT_PX, MIN_BAR_THICKNESS_PX / (series[0].thickness ?? 1));
  return 10 + rowPx * (y.names.length + 0.2);
}

type LiveCaptionProps = ComponentProps<typeof PlotCaption> & { playhead: Playhead };

/** Only this part of a plot renders again when the playhead moves. */
function LiveCaption({ playhead, ...props }: LiveCaptionProps): ReactElement {
  const { plot } = props;
  const epoch = usePlayhead(playhead, 'shownEpoch');
  const width = useMemo(() => readoutWidthOf(plot, playhead.timeS), [plot, playhead]);
  const texts = readoutTexts(plot, playhead.timeS, epoch);
  return <PlotCaption {...props} readouts={{ texts, width }} />;
}

/** Keeps room for the longest readout, so that the legend does not wrap anew during a replay. */
function readoutWidthOf(plot: Plot, timeS: Float64Array): string {
  const { names, isLogarithmic } = plot.y ?? {};
  if (names) return `${Math.max(...names.map(({ length }) => length))}ch`;
  if (isLogarithmic) return '0px';
  const largest = Math.max(...yRangeOf(plot, timeRangeOf(timeS)).map(Math.abs));
  return largest >= 1e4 ? `${distinctFigures([-largest])[0].length + 2}ch` : '0px';
}

/**
 * The values of lines are compared with one another, so they get as many figures as tell them
 * apart.
 */
function readoutTexts(plot: Plot, timeS: Float64Array, epoch: number): string[] {
  const { y } = plot;
  const legend = legendOf(plot);
  const values = legend.map((series) => readoutAt(series, timeS, epoch));
  if (y?.names) return values.map((value) => rowNameAt(y, value) ?? compact(NaN));
  const isLine = legend.map(({ style }) => style === 'line' || style === 'dashed');
  const lineTexts = distinctFigures(values.map((value, i) => (isLine[i] ? value : null)));
  return values.map((value, i) => (isLine[i] ? lineTexts[i] : compact(value)));
}

import { useEffect, useRef, useState, type ReactElement } from 'react';
import { timeTicks } from '@shared/series/axes';
import type { Plot } from '@shared/series/plot';
import { usePlayhead, type Playhead } from '../state/playhead';
import type { TimeRange } from '../state/view';
import { useResize } from '../ui/lifecycle';
import { PlotRow } from './PlotRow';
import { keepPlayheadInRange, useTimeRange } from './timeRange';
import { usePlotPointer } from './usePlotPointer';

interface PlotStackProps {
  plots: Plot[];
  playhead: Playhead;
}

function leftOf(timeS: number, [fromS, toS]: TimeRange): string {
  return `${(100 * (timeS - fromS)) / (toS - fromS)}%`;
}

/** Stacks plots on one time axis, under one cursor. */
export function PlotStack({ plots, playhead }: PlotStackProps): ReactElement {
  const area = useRef<HTMLDivElement>(null);
  const [widthPx, setWidthPx] = useState(0);
  const range = useTimeRange(playhead);
  const { selection, handlers } = usePlotPointer(area, playhead);

  useEffect(() => keepPlayheadInRange(playhead), [playhead]);
  useResize(area, ({ contentRect }) => setWidthPx(contentRect.width));

  return (
    <div className="plot-stack">
      {plots.map((plot) => (
        <PlotRow key={plot.title} plot={plot} playhead={playhead} />
      ))}
      <div ref={area} className="plot-area" data-screen-only {...handlers}>
        {selection && (
          <i
            className="plot-selection"
            style={{
              left: leftOf(Math.min(...selection), range),
              right: `calc(100% - ${leftOf(Math.max(...selection), range)})`,
            }}
          />
        )}
        <Cursor playhead={playhead} range={range} />
      </div>
      <div className="time-axis" role="group" aria-label="Time axis">
        <div>
          {timeTicks(range, widthPx).map(({ value, label }) => (
            <span key={value} style={{ left: leftOf(value, range) }}>
              {label}
            </span>
          ))}
        </div>
      </div>
    </div>
  );
}

function Cursor({ playhead, range }: { playhead: Playhead; range: TimeRange }): ReactElement {
  const epoch = usePlayhead(playhead, 'epoch');
  const previewEpoch = usePlayhead(playhead, 'previewEpoch');
  return (
    <>
      {previewEpoch !== null && (
        <i
          className="plot-cursor preview"
          style={{ left: leftOf(playhead.timeS[previewEpoch], range) }}
        />
      )}
      <i className="plot-cursor" style={{ left: leftOf(playhead.timeS[epoch], range) }} />
    </>
  );
}

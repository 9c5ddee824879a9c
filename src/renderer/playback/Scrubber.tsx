import { useEffect, useRef, type PointerEvent, type ReactElement } from 'react';
import { figures, seconds } from '@shared/format';
import { describeWhatIf } from '@shared/insight/whatIf';
import { nearestIndex } from '@shared/numbers';
import type { Run } from '@shared/run/run';
import { utcClock } from '@shared/time/gpsTime';
import { usePlayhead } from '../state/playhead';
import { usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { summaryOf, useWorkspace } from '../state/workspace';
import { usePalette } from '../ui/palette';
import { drawGeometryStrip, heightShareOf, TOP_GDOP } from './geometryStrip';

function percent(share: number): string {
  return `${100 * share}%`;
}

/** The time slider. It lies over a strip that shows the GDOP, the known faults and the bookmarks. */
export function Scrubber({ replay }: ReplayProps): ReactElement {
  const { playhead } = replay;
  const { timeS } = playhead;
  const epoch = usePlayhead(playhead, 'epoch');
  const previewEpoch = usePlayhead(playhead, 'previewEpoch');
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const bookmarks = useWorkspace(({ runs }) => summaryOf(replay, runs).bookmarks);
  const whatIfRun = useWhatIfRun(replay.run);
  const run = whatIfRun ?? replay.run;
  const gdops = run.sky?.geometry.gdop;
  const quantity = whatIfRun ? 'What-if GDOP' : 'GDOP';
  // Near either end of the scale, the threshold's label would sit on another.
  const marks =
    Math.abs(heightShareOf(poorGdop) - 0.5) < 0.3 ? [1, poorGdop, TOP_GDOP] : [1, TOP_GDOP];
  const startS = timeS[0];
  const endS = timeS[playhead.lastEpoch];
  const shareAt = (at: number): number => (timeS[at] - startS) / (endS - startS || 1);

  const timeText = (at: number): string =>
    [seconds(timeS[at]), utcClock(replay.run, timeS[at])].filter(Boolean).join(' · ');

  const onHover = (event: PointerEvent): void => {
    if (event.buttons !== 0) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    playhead.preview(startS + ((event.clientX - left) / width) * (endS - startS));
  };

  return (
    <div className="scrubber">
      {gdops && (
        <div className="scrubber-scale" aria-hidden>
          {marks.map((gdop) => (
            <span key={gdop} style={{ bottom: percent(heightShareOf(gdop)) }}>
              {gdop}
            </span>
          ))}
          <b>GDOP</b>
        </div>
      )}
      <div className="scrubber-track">
        <GeometryStrip run={run} label={gdops ? `${quantity} over the flight` : 'Timeline'} />
        {!gdops && (
          <p className="scrubber-note">This run has no sky, so there is no GDOP to show.</p>
        )}
        {whatIfRun && (
          <b className="scrubber-what-if">
            What if: {describeWhatIf(replay.run, whatIfRun.whatIf)}
          </b>
        )}
        {bookmarks.map((bookmark, index) => (
          <i
            key={index}
            className="scrubber-bookmark"
            style={{ left: percent(shareAt(nearestIndex(timeS, bookmark.timeS))) }}
          />
        ))}
        {previewEpoch !== null && (
          <div className="scrubber-line preview" style={{ left: percent(shareAt(previewEpoch)) }}>
            <span style={{ translate: percent(-shareAt(previewEpoch)) }}>
              {timeText(previewEpoch)}
              {gdops && ` · ${quantity} ${figures(gdops[previewEpoch])}`}
            </span>
          </div>
        )}
        <div className="scrubber-line" style={{ left: percent(shareAt(epoch)) }} />
        <input
          type="range"
          className="fill"
          aria-label="Time"
          aria-valuetext={timeText(epoch)}
          min={startS}
          max={endS}
          step="any"
          value={timeS[epoch]}
          onChange={(event) => playhead.seek(event.target.valueAsNumber)}
          onPointerMove={onHover}
          onPointerLeave={() => playhead.preview(null)}
        />
      </div>
    </div>
  );
}

function GeometryStrip({ run, label }: { run: Run; label: string }): ReactElement {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  useEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas) return undefined;
    const observer = new ResizeObserver(() => drawGeometryStrip(canvas, run, poorGdop, palette));
    observer.observe(canvas);
    return () => observer.disconnect();
  }, [run, poorGdop, palette]);
  return <canvas ref={canvasRef} className="fill" role="img" aria-label={label} />;
}

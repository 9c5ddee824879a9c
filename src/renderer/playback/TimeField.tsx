import type { ReactElement } from 'react';
import { clockTime, parseTime } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { useEntry } from '../ui/useEntry';
import { usePlayhead, type Playhead } from '../state/playhead';

function seekTo(playhead: Playhead, text: string): string | null {
  const timeS = parseTime(text);
  const lastS = Math.ceil(playhead.timeS[playhead.lastEpoch]);
  if (Number.isNaN(timeS) || timeS > lastS) return `From 0 to ${lastS} s`;
  playhead.seek(timeS);
  return null;
}

/** The playhead's time, which can be typed over. */
export function TimeField({
  playhead,
  startUtc,
}: {
  playhead: Playhead;
  startUtc?: string;
}): ReactElement {
  const timeS = playhead.timeS[usePlayhead(playhead, 'epoch')];
  const { input, refusal } = useEntry(timeS.toFixed(2), (text) => seekTo(playhead, text));

  return (
    <div className="time">
      <p>
        <strong>{clockTime(timeS)}</strong>
        {refusal && (
          <small className="problem" role="alert">
            {refusal}
          </small>
        )}
        {startUtc && !refusal && (
          <time className="muted">{utcText(Date.parse(startUtc) + 1000 * timeS)}</time>
        )}
      </p>
      <input
        className="field"
        aria-label="Time in seconds"
        title="Type seconds or h:mm:ss, then Enter"
        {...input}
      />
      <span className="muted">s</span>
    </div>
  );
}

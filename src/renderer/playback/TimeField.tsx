import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { clockTime, parseTime } from '@shared/format';
import { utcText } from '@shared/time/utc';
import type { Playhead } from './playhead';
import { usePlayhead } from './usePlayhead';

/** The playhead's time, which can be typed over. */
export function TimeField({
  playhead,
  startUtc,
}: {
  playhead: Playhead;
  startUtc?: string;
}): ReactElement {
  const timeS = playhead.timeS[usePlayhead(playhead, 'epoch')];
  const [draft, setDraft] = useState<string | null>(null);
  const isInvalid = draft !== null && Number.isNaN(parseTime(draft));

  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const isAccepted = event.key === 'Enter' && !isInvalid;
    if (isAccepted && draft !== null) playhead.seek(parseTime(draft));
    if (isAccepted || event.key === 'Escape') event.currentTarget.blur();
  };

  return (
    <div className="time">
      <p>
        <strong>{clockTime(timeS)}</strong>
        {startUtc && <time className="muted">{utcText(Date.parse(startUtc) + 1000 * timeS)}</time>}
      </p>
      <input
        className="field"
        aria-label="Time in seconds"
        aria-invalid={isInvalid}
        title="Type seconds or h:mm:ss, then Enter"
        value={draft ?? timeS.toFixed(2)}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={onKeyDown}
        onBlur={() => setDraft(null)}
      />
      <span className="muted">s</span>
    </div>
  );
}

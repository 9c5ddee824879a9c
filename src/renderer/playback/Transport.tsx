import './playback.css';
import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight, Pause, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { clockTime, parseTime } from '@shared/format';
import { clamp } from '@shared/numbers';
import { utcText } from '@shared/time/utc';
import { useKey } from '../keys/useKey';
import { SPEEDS, usePlayhead, type Playhead } from '../state/playhead';
import type { ReplayProps } from '../state/replay';
import { IconButton } from '../ui/buttons';
import { useEntry } from '../ui/useEntry';
import { Scrubber } from './Scrubber';

const EPOCHS_PER_LEAP = 20;

export function Transport({ replay }: ReplayProps): ReactElement {
  const { playhead } = replay;
  const isPlaying = usePlayhead(playhead, 'isPlaying');
  const speed = usePlayhead(playhead, 'speed');
  useKey('play', () => playhead.togglePlay());
  useKey('step', (direction) => playhead.step(direction));
  useKey('leap', (direction) => playhead.step(direction * EPOCHS_PER_LEAP));
  useKey('ends', (direction) => playhead.seekEpoch(direction < 0 ? 0 : playhead.lastEpoch));
  useKey('speed', (direction) =>
    playhead.setSpeed(SPEEDS[clamp(SPEEDS.indexOf(speed) + direction, 0, SPEEDS.length - 1)]),
  );

  return (
    <section className="transport" aria-label="Playback">
      <div className="transport-controls">
        <div>
          <IconButton
            icon={ChevronFirst}
            label="Go to the start"
            shortcut="Home"
            onClick={() => playhead.seekEpoch(0)}
          />
          <IconButton
            icon={ChevronLeft}
            label="Step back"
            shortcut="←"
            onClick={() => playhead.step(-1)}
          />
          <IconButton
            icon={isPlaying ? Pause : Play}
            label={isPlaying ? 'Pause' : 'Play'}
            shortcut="Space"
            isPrimary
            onClick={() => playhead.togglePlay()}
          />
          <IconButton
            icon={ChevronRight}
            label="Step forward"
            shortcut="→"
            onClick={() => playhead.step(1)}
          />
          <IconButton
            icon={ChevronLast}
            label="Go to the end"
            shortcut="End"
            onClick={() => playhead.seekEpoch(playhead.lastEpoch)}
          />
          <select
            className="field"
            aria-label="Speed"
            value={speed}
            onChange={(event) => playhead.setSpeed(Number(event.target.value))}
          >
            {SPEEDS.map((each) => (
              <option key={each} value={each}>
                {each}×
              </option>
            ))}
          </select>
        </div>
        <TimeField playhead={playhead} startUtc={replay.run.startUtc} />
      </div>
      <Scrubber replay={replay} />
    </section>
  );
}

function seekTo(playhead: Playhead, text: string): string | null {
  const timeS = parseTime(text);
  const lastS = Math.ceil(playhead.timeS[playhead.lastEpoch]);
  if (Number.isNaN(timeS) || timeS > lastS) return `From 0 to ${lastS} s`;
  playhead.seek(timeS);
  return null;
}

/** Shows the playhead's time, and seeks to a time that is typed over it. */
function TimeField({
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

import './playback.css';
import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight, Pause, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ReplayProps } from '../state/replay';
import { IconButton } from '../ui/IconButton';
import { SPEEDS } from './playhead';
import { Scrubber } from './Scrubber';
import { TimeField } from './TimeField';
import { usePlaybackKeys } from './usePlaybackKeys';
import { usePlayhead } from './usePlayhead';

export function Transport({ replay }: ReplayProps): ReactElement {
  const { playhead } = replay;
  const isPlaying = usePlayhead(playhead, 'isPlaying');
  const speed = usePlayhead(playhead, 'speed');
  usePlaybackKeys(playhead);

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
        <TimeField playhead={playhead} />
      </div>
      <Scrubber replay={replay} />
    </section>
  );
}

import { useSyncExternalStore } from 'react';
import type { Playhead } from './playhead';

type Watchable = 'epoch' | 'shownEpoch' | 'previewEpoch' | 'speed' | 'isPlaying';

/** Renders the component again when this one value of the playhead changes. */
export function usePlayhead<Key extends Watchable>(playhead: Playhead, key: Key): Playhead[Key] {
  return useSyncExternalStore(playhead.subscribe, () => playhead[key]);
}

import { clamp } from '@shared/numbers';
import { timeRangeOf } from '@shared/series/axes';
import type { Playhead } from '../state/playhead';
import { setView, useView, type TimeRange } from '../state/view';

const MIN_EPOCHS_IN_SIGHT = 8;

export function currentRange(playhead: Playhead): TimeRange {
  return useView.getState().timeRange ?? timeRangeOf(playhead.timeS);
}

export function useTimeRange(playhead: Playhead): TimeRange {
  return useView((view) => view.timeRange) ?? timeRangeOf(playhead.timeS);
}

/** Shows the nearest range that lies within the run and is not too short. */
export function showRange(playhead: Playhead, fromS: number, toS: number): void {
  const [startS, endS] = timeRangeOf(playhead.timeS);
  const spanS = Math.max(
    toS - fromS,
    (MIN_EPOCHS_IN_SIGHT * (endS - startS)) / playhead.timeS.length,
  );
  if (spanS >= endS - startS) {
    setView({ timeRange: null });
    return;
  }
  const firstS = clamp((fromS + toS - spanS) / 2, startS, endS - spanS);
  setView({ timeRange: [firstS, firstS + spanS] });
}

/** Zooms so that `aboutS` stays where it is on the screen. A factor over 1 zooms in. */
export function zoomTime(playhead: Playhead, factor: number, aboutS: number): void {
  const [fromS, toS] = currentRange(playhead);
  const pivotS = clamp(aboutS, fromS, toS);
  showRange(playhead, pivotS - (pivotS - fromS) / factor, pivotS + (toS - pivotS) / factor);
}

/** Moves the range along whenever the playhead leaves it. The result stops that. */
export function keepPlayheadInRange(playhead: Playhead): () => void {
  let knownEpoch = playhead.epoch;
  return playhead.subscribe(() => {
    if (playhead.epoch === knownEpoch) return;
    knownEpoch = playhead.epoch;
    const nowS = playhead.timeS[knownEpoch];
    const [fromS, toS] = currentRange(playhead);
    if (nowS >= fromS && nowS <= toS) return;
    const firstS = nowS - (playhead.isPlaying ? 0.1 : 0.5) * (toS - fromS);
    showRange(playhead, firstS, firstS + toS - fromS);
  });
}

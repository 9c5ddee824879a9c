import { useEffect } from 'react';
import type { Playhead } from './playhead';

const EPOCHS_PER_LEAP = 20;

/** These use the same keys for their own ends. */
const KEY_OWNERS = 'dialog, select, input:not([type=range])';
/** So do these, but only if the keyboard led there: after a click, Space should still play. */
const OWNERS_AFTER_TAB: Partial<Record<string, string>> = {
  ' ': 'button',
  ArrowLeft: '.leaflet-container',
  ArrowRight: '.leaflet-container',
};

function actionFor(event: KeyboardEvent, playhead: Playhead): (() => void) | undefined {
  const epochs = event.shiftKey ? EPOCHS_PER_LEAP : 1;
  const actions: Partial<Record<string, () => void>> = {
    ' ': () => playhead.togglePlay(),
    ArrowLeft: () => playhead.step(-epochs),
    ArrowRight: () => playhead.step(epochs),
    Home: () => playhead.seekEpoch(0),
    End: () => playhead.seekEpoch(playhead.lastEpoch),
  };
  return actions[event.key];
}

export function usePlaybackKeys(playhead: Playhead): void {
  useEffect(() => {
    let hasTabbed = false;
    const onPointerDown = (): void => void (hasTabbed = false);
    const onKeyDown = (event: KeyboardEvent): void => {
      hasTabbed ||= event.key === 'Tab';
      const target = event.target as Element;
      if (event.ctrlKey || event.metaKey || event.altKey || target.closest(KEY_OWNERS)) return;
      const owner = OWNERS_AFTER_TAB[event.key];
      if (hasTabbed && owner && target.closest(owner)) return;

      const action = actionFor(event, playhead);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    };
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    window.addEventListener('pointerdown', onPointerDown, options);
    window.addEventListener('keydown', onKeyDown, options);
    return () => listening.abort();
  }, [playhead]);
}

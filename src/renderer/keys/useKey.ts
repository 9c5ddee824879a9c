import { useEffect, useEffectEvent } from 'react';

/** These are all the shortcuts, with the group and the text under which the help lists each. */
export const KEYS = {
  play: { keys: ['Space'], group: 'Playback', does: 'Play or pause' },
  step: { keys: ['←', '→'], group: 'Playback', does: 'One epoch back, ahead' },
  leap: { keys: ['Shift ←', 'Shift →'], group: 'Playback', does: 'Twenty epochs back, ahead' },
  ends: { keys: ['Home', 'End'], group: 'Playback', does: 'The start, the end' },
  speed: { keys: ['<', '>'], group: 'Playback', does: 'Slower, faster' },
  event: { keys: ['P', 'N'], group: 'Finding', does: 'Previous, next event' },
  bookmark: { keys: ['B'], group: 'Finding', does: 'Bookmark this moment' },
  zoom: { keys: ['−', '+'], group: 'Finding', does: 'Zoom the plots out, in' },
  unzoom: { keys: ['0'], group: 'Finding', does: 'Plot the whole run' },
  follow: { keys: ['F'], group: 'Window', does: 'Follow the receiver, or show the whole run' },
  globe: { keys: ['G'], group: 'Window', does: 'Hide or show the globe' },
  compare: { keys: ['C'], group: 'Window', does: 'Switch between plots and comparison' },
  maximize: { keys: ['M'], group: 'Window', does: 'Maximise the panel that has the focus' },
  restore: { keys: ['Esc'], group: 'Window', does: 'Restore the panels' },
  theme: { keys: ['T'], group: 'Window', does: 'Light or dark' },
  help: { keys: ['?'], group: 'Window', does: 'List the keys' },
  newRun: { keys: ['R'], group: 'Archive', does: 'New run' },
  open: {
    keys: ['O'],
    group: 'Archive',
    does: 'Open a track, solution, sky, scenario, run or RINEX',
  },
  plan: { keys: ['S'], group: 'Archive', does: 'Plan the sky' },
  experiments: { keys: ['E'], group: 'Archive', does: 'Switch between runs and experiments' },
  jobs: { keys: ['J'], group: 'Archive', does: 'List the jobs' },
  search: { keys: ['/'], group: 'Archive', does: 'Search the runs' },
  undo: { keys: ['Ctrl Z'], group: 'Archive', does: 'Undo a delete' },
};

type KeyId = keyof typeof KEYS;

const NAMES: Partial<Record<string, string>> = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  Escape: 'Esc',
  '-': '−',
  '=': '+',
};

/**
 * Names a key press as KEYS does. Shift counts only with arrows; elsewhere it chose the character.
 */
function nameOfPress({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  if (ctrlKey || metaKey) return `Ctrl ${name}`;
  if (altKey) return `Alt ${name}`;
  return shiftKey && key.startsWith('Arrow') ? `Shift ${name}` : name;
}

/** Of a pair of keys, the first gives −1 and the second 1. */
type KeyHandler = (direction: number) => void;

const handlers = new Map<string, () => void>();

/** No shortcut acts while the focus is in one of these. */
const TYPING =
  'dialog, :popover-open, textarea, input:not([type=range], [type=checkbox], [type=radio])';

/**
 * These keep some keys for themselves, but only if Tab led there: after a click, Space should still
 * play.
 */
const CLAIMS: [selector: string, keys: RegExp][] = [
  ['button, input[type=checkbox]', /^Space$/],
  ['select', /^(?!\?)/],
  ['.leaflet-container, .globe', /[←→+−]/],
  ['[role=separator], input:not(.scrubber input)', /[←→]|Home|End/],
];

export function listenForKeys(): void {
  let hasTabbed = false;
  const onKeyDown = (event: KeyboardEvent): void => {
    hasTabbed ||= event.key === 'Tab';
    const name = nameOfPress(event);
    const handler = handlers.get(name);
    const target = event.target as Element;
    if (!handler || target.closest(TYPING) || document.querySelector(':modal')) return;
    if (name === 'Esc' && document.querySelector(':popover-open')) return;
    if (
      hasTabbed &&
      CLAIMS.some(([selector, keys]) => keys.test(name) && target.closest(selector))
    ) {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    handler();
  };
  window.addEventListener('pointerdown', () => (hasTabbed = false), true);
  window.addEventListener('keydown', onKeyDown, true);
}

/** Gives keys a meaning for as long as the component is mounted. */
export function useKey(id: KeyId, handler: KeyHandler): void {
  const handle = useEffectEvent(handler);
  useEffect(() => {
    const { keys } = KEYS[id];
    keys.forEach((name, index) => handlers.set(name, () => handle(2 * index - 1)));
    return () => keys.forEach((name) => handlers.delete(name));
  }, [id]);
}

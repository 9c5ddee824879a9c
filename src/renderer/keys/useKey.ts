import { useEffect, useEffectEvent } from 'react';
import { KEYS, nameOfPress, type KeyId } from './keys';

/** Of a pair of keys, the first gives −1 and the second 1. */
type KeyHandler = (direction: number) => void;

const handlers = new Map<string, () => void>();

/** These take every key. */
const TYPING =
  'dialog, :popover-open, textarea, input:not([type=range], [type=checkbox], [type=radio])';

/** These take some keys, but only if the keyboard led there: after a click, Space should still play. */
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

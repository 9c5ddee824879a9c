import { useEffect, useEffectEvent, type RefObject } from 'react';

/** Calls back once the element is laid out, and whenever its size changes. */
export function useResize(
  ref: RefObject<HTMLElement | null>,
  onResize: (entry: ResizeObserverEntry) => void,
): void {
  const resize = useEffectEvent(onResize);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => resize(entry));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref]);
}

/**
 * Calls back on unmount. Unlike an effect's own clean-up, it does not keep the first render's
 * props, such as a whole run, in memory.
 */
export function useUnmount(onUnmount: () => void): void {
  const unmount = useEffectEvent(onUnmount);
  useEffect(() => () => unmount(), []);
}

/**
 * Stores what `current` gives when the page is left, and returns what the page before stored in this
 * tab. Null if there was none, or if the browser forbids storage.
 */
export function keepOverReload<Value>(key: string, current: () => Value): Value | null {
  try {
    const text = sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    addEventListener('pagehide', () => sessionStorage.setItem(key, JSON.stringify(current())));
    return text === null ? null : (JSON.parse(text) as Value);
  } catch {
    return null;
  }
}

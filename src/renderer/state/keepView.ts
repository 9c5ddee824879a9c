import type { Replay } from './replay';
import {
  DEFAULT_CHOICES,
  NEW_RUN_VIEW,
  setView,
  useView,
  type PanelChoices,
  type RunView,
} from './view';
import { changeReplay, useWorkspace } from './workspace';

interface KeptRunView {
  view: RunView;
  /** These are the keys of the hidden solutions. */
  hidden: readonly string[];
}

interface StoredView {
  choices: PanelChoices;
  speed?: number;
  runs: [key: string, view: KeptRunView][];
}

/** Another archive may be served at this address later, and have other runs under the same ids. */
function keyOf({ parts }: Replay): string {
  const { id, createdAt } = parts.open.summary;
  return `${id} ${createdAt}`;
}

/** Picks from the view the fields that `defaults` has. */
function partOfView<Part extends RunView | PanelChoices>(defaults: Part): Part {
  const entries = Object.entries(useView.getState()).filter(([name]) => name in defaults);
  return Object.fromEntries(entries) as Part;
}

/** Gives each run back the view that it was left with, and carries all of it over a reload. */
export function keepView(): void {
  const stored = keepOverReload('view', viewToStore);
  const keptViews = new Map(stored?.runs);
  if (stored) setView(stored.choices);

  function keep(replay: Replay): void {
    keptViews.set(keyOf(replay), { view: partOfView(NEW_RUN_VIEW), hidden: replay.parts.hidden });
  }

  function viewToStore(): StoredView {
    const { replay } = useWorkspace.getState();
    if (replay) keep(replay);
    return {
      choices: partOfView(DEFAULT_CHOICES),
      speed: replay?.playhead.speed,
      runs: [...keptViews],
    };
  }

  useWorkspace.subscribe(({ replay }, { replay: before }) => {
    if (replay?.id === before?.id) return;
    if (before) keep(before);
    else if (stored?.speed) replay?.playhead.setSpeed(stored.speed);
    const kept = replay && keptViews.get(keyOf(replay));
    setView(kept?.view ?? NEW_RUN_VIEW);
    if (kept && kept.hidden.length > 0) changeReplay({ hidden: kept.hidden });
  });
}

/**
 * Stores what `current` gives when the page is left, and returns what the page before stored in this
 * tab. It returns null if nothing was stored, or if the browser forbids storage.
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

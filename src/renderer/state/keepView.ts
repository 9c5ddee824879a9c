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

const STORAGE_KEY = 'view';

interface KeptRunView {
  view: RunView;
  /** Keys of solutions. */
  hidden: readonly string[];
}

interface StoredView {
  choices: Partial<PanelChoices>;
  speed?: number;
  runs: [key: string, view: KeptRunView][];
}

/** Another archive may be served at this address later, and have other runs under the same ids. */
function keyOf({ parts }: Replay): string {
  const { id, createdAt } = parts.open.summary;
  return `${id} ${createdAt}`;
}

/** The present values of the fields that `defaults` has. */
function partOfView<Part extends RunView | PanelChoices>(defaults: Part): Part {
  const entries = Object.entries(useView.getState()).filter(([name]) => name in defaults);
  return Object.fromEntries(entries) as Part;
}

function readStoredView(): StoredView {
  const nothing = { choices: {}, runs: [] };
  try {
    const text = sessionStorage.getItem(STORAGE_KEY);
    return text === null ? nothing : (JSON.parse(text) as StoredView);
  } catch {
    // A browser may forbid storage, and the window then starts with the default view.
    return nothing;
  }
}

/** Gives each run back the view that it was left with, and carries all of it over a reload. */
export function keepView(): void {
  const stored = readStoredView();
  const keptViews = new Map(stored.runs);
  setView(stored.choices);

  const keep = (replay: Replay): void => {
    keptViews.set(keyOf(replay), { view: partOfView(NEW_RUN_VIEW), hidden: replay.parts.hidden });
  };

  useWorkspace.subscribe(({ replay }, { replay: before }) => {
    if (replay?.id === before?.id) return;
    if (before) keep(before);
    else if (stored.speed) replay?.playhead.setSpeed(stored.speed);
    const kept = replay && keptViews.get(keyOf(replay));
    setView(kept?.view ?? NEW_RUN_VIEW);
    if (kept && kept.hidden.length > 0) changeReplay({ hidden: kept.hidden });
  });

  addEventListener('pagehide', () => {
    const { replay } = useWorkspace.getState();
    if (replay) keep(replay);
    const view: StoredView = {
      choices: partOfView(DEFAULT_CHOICES),
      speed: replay?.playhead.speed,
      runs: [...keptViews],
    };
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(view));
  });
}

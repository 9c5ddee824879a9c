import { useState, type ReactElement } from 'react';
import { messageOf } from '@shared/errors';
import { searchRuns } from '@shared/run/searchRuns';
import type { OpenRun } from '@shared/run/shownSolution';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { originOf } from '../runs/originOf';
import { closeDialog } from '../state/dialogs';
import type { Overlay } from '../state/replay';
import { changeReplay, useWorkspace } from '../state/workspace';
import { Dialog, Footer, Problem } from '../ui/Dialog';

const MOST_LISTED = 50;

function currentOverlays(): readonly Overlay[] {
  return useWorkspace.getState().replay?.parts.overlays ?? [];
}

/** Solutions of one run share one copy of it. */
async function runToOverlay(id: number, index: number): Promise<OpenRun> {
  const loaded = currentOverlays().find(
    ({ open }) => open.summary.id === id && index < open.run.solutions.length,
  );
  return loaded?.open ?? api.loadRun(id);
}

export function OverlayDialog({ run: host }: { run: RunSummary }): ReactElement {
  const runs = useWorkspace((workspace) => workspace.runs) ?? [];
  const [query, setQuery] = useState('');
  const [failure, setFailure] = useState<string | null>(null);
  const others = searchRuns(runs, query).filter(({ id }) => id !== host.id);

  const toggle = async (checkbox: HTMLInputElement, id: number, index: number): Promise<void> => {
    try {
      const added = checkbox.checked ? [{ open: await runToOverlay(id, index), index }] : [];
      if (useWorkspace.getState().replay?.id !== host.id) return;
      const kept = currentOverlays().filter(
        (each) => each.open.summary.id !== id || each.index !== index,
      );
      // The box may have been cleared again while the run loaded.
      changeReplay({ overlays: checkbox.checked ? [...kept, ...added] : kept });
    } catch (error) {
      checkbox.checked = false;
      setFailure(messageOf(error));
    }
  };

  return (
    <Dialog title="Overlay solutions from other runs" onDismiss={closeDialog}>
      <p className="muted">
        They line up by elapsed time, and each keeps its errors from its own truth, if it has one.
      </p>
      <input
        className="field overlay-search"
        type="search"
        aria-label="Search the runs to overlay"
        placeholder="Search"
        onChange={(event) => setQuery(event.target.value)}
      />
      <div className="overlay-runs">
        {others.length === 0 && (
          <p className="muted">There is no other run{query && ' that matches'}.</p>
        )}
        {others.slice(0, MOST_LISTED).map((run) => (
          <fieldset key={run.id} className="choices">
            <legend>
              Run {run.id}: {run.name} <span className="muted">{originOf(run)}</span>
            </legend>
            {run.solutions.map(({ filter }, index) => (
              <label key={filter}>
                <input
                  type="checkbox"
                  defaultChecked={currentOverlays().some(
                    (each) => each.open.summary.id === run.id && each.index === index,
                  )}
                  onChange={(event) => void toggle(event.target, run.id, index)}
                />
                {filter}
              </label>
            ))}
          </fieldset>
        ))}
        {others.length > MOST_LISTED && (
          <p className="muted">Search to find the other {others.length - MOST_LISTED}.</p>
        )}
      </div>
      <Problem text={failure} />
      <Footer onClose={closeDialog} />
    </Dialog>
  );
}

import { useEffect, useState, type ReactElement } from 'react';
import { messageOf } from '@shared/errors';
import type { OpenRun, RunSummary } from '@shared/run/summary';
import { SOLUTION_COLORS } from '@shared/view/colors';
import { searchRuns, originOf } from '@shared/view/searchRuns';
import { solutionKey } from '@shared/view/shownSolution';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import type { Overlay } from '../state/replay';
import { changeReplay, useWorkspace } from '../state/workspace';
import { Dialog, Footer, Problem } from '../ui/Dialog';

const MAX_LISTED = 50;

function keyOf({ open, index }: Overlay): string {
  return solutionKey(open.summary.id, open.run.solutions[index].name);
}

function currentOverlays(): readonly Overlay[] {
  return useWorkspace.getState().replay?.parts.overlays ?? [];
}

/** Solutions of one run share one copy of it. */
async function loadOverlay(id: number, name: string): Promise<Overlay> {
  const indexIn = ({ run }: OpenRun): number =>
    run.solutions.findIndex((solution) => solution.name === name);
  const loaded = currentOverlays().find(({ open }) => open.summary.id === id && indexIn(open) >= 0);
  const open = loaded?.open ?? (await api.loadRun(id));
  if (indexIn(open) < 0) throw new Error(`Run ${id} no longer has “${name}”.`);
  return { open, index: indexIn(open) };
}

/** An overlay that is added is on show, even if it was hidden when it was last removed. */
export function setOverlay(hostId: number, key: string, overlay: Overlay | null): void {
  const { replay } = useWorkspace.getState();
  if (replay?.id !== hostId) return;
  const kept = replay.parts.overlays.filter((each) => keyOf(each) !== key);
  if (overlay && replay.run.solutions.length + kept.length >= SOLUTION_COLORS.length) {
    throw new Error(
      `At most ${SOLUTION_COLORS.length} solutions can be shown together. Untick an overlay first.`,
    );
  }
  changeReplay({
    overlays: overlay ? [...kept, overlay] : kept,
    hidden: replay.parts.hidden.filter((each) => each !== key),
  });
}

export function OverlayDialog({ run: host }: { run: RunSummary }): ReactElement {
  const runs = useWorkspace((workspace) => workspace.runs) ?? [];
  const [query, setQuery] = useState('');
  const [failure, setFailure] = useState<string | null>(null);
  // These come first, deleted or not, and keep their places while the dialog is open.
  const [overlaidAtFirst] = useState(() => currentOverlays().map(({ open }) => open.summary));
  const archivedIds = new Set(runs.map(({ id }) => id));
  const choices = new Map([...overlaidAtFirst, ...runs].map((run) => [run.id, run]));
  const others = searchRuns([...choices.values()], query).filter(({ id }) => id !== host.id);

  // Back, or a deletion elsewhere, can open another run behind the dialog.
  const isHostOpen = useWorkspace(({ selectedId }) => selectedId === host.id);
  useEffect(() => {
    if (!isHostOpen) closeDialog();
  }, [isHostOpen]);

  const toggle = async (checkbox: HTMLInputElement, id: number, name: string): Promise<void> => {
    try {
      const overlay = checkbox.checked ? await loadOverlay(id, name) : null;
      // The box may have been cleared again while the run loaded.
      setOverlay(host.id, solutionKey(id, name), checkbox.checked ? overlay : null);
    } catch (error) {
      checkbox.checked = false;
      setFailure(messageOf(error));
    }
  };

  return (
    <Dialog title="Overlay solutions from other runs" onDismiss={closeDialog}>
      <p className="muted">
        A run lines up by UTC if its dates overlap those of this one, and otherwise by its start.
        Each solution keeps the errors that it has in its own run.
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
        {others.slice(0, MAX_LISTED).map((run) => (
          <fieldset key={run.id} className="choices">
            <legend>
              Run {run.id}: {run.name}{' '}
              <span className="muted">{archivedIds.has(run.id) ? originOf(run) : 'deleted'}</span>
            </legend>
            {run.solutions.map(({ filter }) => (
              <label key={filter}>
                <input
                  type="checkbox"
                  defaultChecked={currentOverlays().some(
                    (each) => keyOf(each) === solutionKey(run.id, filter),
                  )}
                  onChange={(event) => void toggle(event.target, run.id, filter)}
                />
                {filter}
              </label>
            ))}
          </fieldset>
        ))}
        {others.length > MAX_LISTED && (
          <p className="muted">Search to find the other {others.length - MAX_LISTED}.</p>
        )}
      </div>
      <Problem text={failure} />
      <Footer onClose={closeDialog} />
    </Dialog>
  );
}

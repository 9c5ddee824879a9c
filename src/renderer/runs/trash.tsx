import type { ReactElement } from 'react';
import { listed } from '@shared/format';
import { TRASH_DAYS } from '@shared/limits';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import {
  announce,
  showFailure,
  useNotice,
  forgetDeletions,
  offerUndo,
  undo,
  type Notice,
  type Deletion,
} from '../state/notices';
import { showRun, useWorkspace } from '../state/workspace';
import { Dialog, Footer } from '../ui/Dialog';

/** It holds the runs that this window has deleted, or is deleting, by id. */
const deletedHere = new Map<number, Deletion>();
/** This is the latest notice of a deletion, with the runs that it names. */
let lastOffer: { notice: Notice; ids: number[] } | undefined;

function deletionOf(id: number): Deletion {
  return {
    async restore() {
      deletedHere.delete(id);
      await showRun(await api.restoreRun(id));
    },
  };
}

/**
 * If the notice of an earlier deletion is still shown, this run is added to it, and one Undo
 * restores all.
 */
export async function trashRun({ id, name }: RunSummary): Promise<void> {
  if (deletedHere.has(id)) return;
  deletedHere.set(id, deletionOf(id));
  try {
    await api.trashRun(id);
  } catch (error) {
    deletedHere.delete(id);
    showFailure(error);
    return;
  }
  const earlierIds = lastOffer?.notice === useNotice.getState().notice ? lastOffer.ids : [];
  const ids = [...earlierIds, id];
  const subject =
    ids.length === 1 ? `run ${id}, “${name}”` : `runs ${listed(ids.map(String), 'and')}`;
  const deletions = ids.flatMap((each) => deletedHere.get(each) ?? []);
  lastOffer = { notice: offerUndo(`Deleted ${subject}.`, deletions), ids };
}

export function restoreRun(id: number): void {
  void undo([deletedHere.get(id) ?? deletionOf(id)]);
}

async function emptyTrash(): Promise<void> {
  await api.emptyTrash();
  forgetDeletions([...deletedHere.values()]);
  deletedHere.clear();
}

/** The window moves off a run that another tab or a command deletes, and must say why. */
export function watchDeletions(): void {
  useWorkspace.subscribe(({ runs, trash }, before) => {
    if (!runs || !before.runs || runs === before.runs) return;
    const [ids, idsBefore] = [runs, before.runs].map((list) => new Set(list.map(({ id }) => id)));
    for (const id of deletedHere.keys()) {
      const isRestored = ids.has(id) && !idsBefore.has(id);
      if (isRestored) deletedHere.delete(id);
    }
    const open = before.runs.find(({ id }) => id === before.selectedId);
    if (!open || ids.has(open.id) || deletedHere.has(open.id)) return;
    const canRestore = trash.some(({ id }) => id === open.id);
    announce({
      text: `Run ${open.id}, “${open.name}”, is no longer in the archive.`,
      action: canRestore ? { label: 'Restore', perform: () => restoreRun(open.id) } : undefined,
    });
  });
}

function restore(id: number): void {
  closeDialog();
  restoreRun(id);
}

function empty(): void {
  closeDialog();
  emptyTrash().catch(showFailure);
}

export function TrashDialog(): ReactElement {
  const trash = useWorkspace((workspace) => workspace.trash);
  const emptyButton = (
    <button className="button danger" onClick={empty}>
      Delete them for good
    </button>
  );
  return (
    <Dialog title="Deleted runs" onDismiss={closeDialog}>
      <p className="muted">Each can be restored for {TRASH_DAYS} days.</p>
      <ul className="action-list">
        {trash.map(({ id, name }) => (
          <li key={id}>
            <span>
              Run {id}: {name}
            </span>
            <button className="button" aria-label={`Restore run ${id}`} onClick={() => restore(id)}>
              Restore
            </button>
          </li>
        ))}
      </ul>
      <Footer onClose={closeDialog} extras={emptyButton} />
    </Dialog>
  );
}

import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { openDialog } from '../state/dialogs';
import { showFailure, showNotice } from '../state/notices';
import { showRun } from '../state/workspace';

/** What was deleted in this window, latest last. */
let undoable: number[] = [];

export function undoDelete(): void {
  const id = undoable.at(-1);
  if (id !== undefined) void restoreRun(id);
}

export async function trashRun({ id, name }: RunSummary): Promise<void> {
  try {
    await api.trashRun(id);
    undoable.push(id);
    showNotice({ text: `Deleted run ${id}, “${name}”.`, undo: () => void restoreRun(id) });
  } catch (error) {
    showFailure(error);
  }
}

export async function restoreRun(id: number): Promise<void> {
  undoable = undoable.filter((each) => each !== id);
  showNotice(null);
  await api.restoreRun(id).then(showRun, showFailure);
}

export async function runAgain({ id, name, solutions }: RunSummary): Promise<void> {
  try {
    const { scenario } = (await api.loadRun(id)).run;
    openDialog({
      kind: 'editor',
      start: { scenario, name, filters: solutions.map(({ filter }) => filter) },
    });
  } catch (error) {
    showFailure(error);
  }
}

import type { ReactElement } from 'react';
import { TRASH_DAYS } from '@shared/limits';
import { closeDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';
import { useWorkspace } from '../state/workspace';
import { Dialog, Footer } from '../ui/Dialog';
import { emptyTrash, restoreRun } from './runActions';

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

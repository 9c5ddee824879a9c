import type { ReactElement } from 'react';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { closeDialog, showFailure } from '../state/workspace';
import { Dialog } from '../ui/Dialog';

export function DeleteDialog({ run }: { run: RunSummary }): ReactElement {
  const confirm = (): void => {
    closeDialog();
    api.deleteRun(run.id).catch(showFailure);
  };
  return (
    <Dialog title={`Delete run ${run.id}?`} onDismiss={closeDialog}>
      <p>“{run.name}” will be removed from the archive for good.</p>
      <footer>
        <button className="button" onClick={closeDialog}>
          Keep it
        </button>
        <button className="button danger" onClick={confirm}>
          Delete
        </button>
      </footer>
    </Dialog>
  );
}

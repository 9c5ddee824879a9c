import type { ReactElement } from 'react';
import type { ExperimentSummary } from '@shared/experiments/experiment';
import { closeDialog } from '../state/dialogs';
import { deleteExperiment } from '../state/experiments';
import { Dialog, Footer } from '../ui/Dialog';

export function DeleteExperimentDialog({
  experiment: { id, name },
}: {
  experiment: Pick<ExperimentSummary, 'id' | 'name'>;
}): ReactElement {
  const remove = (): void => {
    closeDialog();
    deleteExperiment(id);
  };
  const action = (
    <button className="button danger" onClick={remove}>
      Delete it for good
    </button>
  );
  return (
    <Dialog title={`Delete experiment ${id}?`} onDismiss={closeDialog}>
      <p>“{name}” cannot be restored. Trials that you opened from it stay among the runs.</p>
      <Footer onClose={closeDialog} action={action} />
    </Dialog>
  );
}

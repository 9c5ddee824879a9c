import type { ReactElement } from 'react';
import type { ExperimentSummary } from '@shared/experiments/experiment';
import { EXPERIMENT_EXPORT_FORMAT_NAMES, EXPERIMENT_EXPORT_FORMATS } from '@shared/exportFormats';
import { api } from '../api/client';
import { ExportFooter, ExportLinks } from '../jobs/ExportLinks';
import { useJob } from '../jobs/useJob';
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

export function ExportExperimentDialog({
  experiment: { id },
}: {
  experiment: ExperimentSummary;
}): ReactElement {
  const control = useJob();
  const choices = EXPERIMENT_EXPORT_FORMAT_NAMES.map((format) => ({
    format,
    description: EXPERIMENT_EXPORT_FORMATS[format].description,
    url: api.experimentExportUrl(id, format),
  }));
  return (
    <Dialog title={`Export experiment ${id}`} onDismiss={closeDialog}>
      <ExportLinks subject={`experiment ${id}`} choices={choices} control={control} />
      <ExportFooter control={control} />
    </Dialog>
  );
}

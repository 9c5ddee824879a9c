/** These dialogs add a filter to a run, and rename or remove one of its solutions. */
import { useState, type ReactElement, type ReactNode, type SubmitEvent } from 'react';
import type { FilterCatalog } from '@shared/api';
import { joinFilter } from '@shared/filterText';
import { asSentence } from '@shared/format';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { FilterFields } from '../fields/FilterFields';
import { filtersProblem, unusedFilter } from '../fields/filterForm';
import { NameField } from '../fields/Labelled';
import { JobDialog } from '../jobs/JobDialog';
import { useLoaded, closeDialog, useDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { useDraft } from '../ui/useDraft';

export function AddFilterDialog({ run }: { run: RunSummary }): ReactElement | null {
  const catalog = useLoaded(api.filters);
  return catalog && <AddFilterForm run={run} catalog={catalog} />;
}

function AddFilterForm({
  run,
  catalog,
}: {
  run: RunSummary;
  catalog: FilterCatalog;
}): ReactElement {
  const used = run.solutions.map((each) => each.filter);
  const { draft: filter, change, hasChanges } = useDraft(() => unusedFilter(catalog, used));
  return (
    <JobDialog
      title={`Add a filter to run ${run.id}`}
      className="wide-dialog"
      hasChanges={hasChanges}
      obstacle={filtersProblem(catalog, [filter])}
      start={() => api.addFilters(run.id, [joinFilter(filter)])}
    >
      <FilterFields catalog={catalog} filter={filter} onChange={change} />
    </JobDialog>
  );
}

interface SolutionProps {
  run: RunSummary;
  name: string;
}

export function RenameSolutionDialog({ run, name }: SolutionProps): ReactElement {
  const [newName, setNewName] = useState(name);
  const hasChanges = newName.trim() !== name;
  return (
    <EditDialog
      title={`Rename “${name}”`}
      action="Rename"
      hasChanges={hasChanges}
      edit={async () => hasChanges && api.renameSolution(run.id, name, newName)}
    >
      <div className="form">
        <NameField value={newName} onChange={setNewName} placeholder="" />
      </div>
    </EditDialog>
  );
}

export function RemoveSolutionDialog({ run, name }: SolutionProps): ReactElement {
  const imported = run.solutions.find(({ filter }) => filter === name)?.imported;
  return (
    <EditDialog
      title={`Remove “${name}” from run ${run.id}?`}
      action="Remove"
      isDanger
      edit={() => api.removeSolution(run.id, name)}
    >
      <p className="muted">
        {imported
          ? `To have it back, you will need to add ${imported.file} again.`
          : 'To have it back, you will need to add the filter again.'}{' '}
        {run.reference === name &&
          'It is the reference, so errors will be measured from the truth again, if the run has one.'}
      </p>
    </EditDialog>
  );
}

interface EditDialogProps {
  title: string;
  action: string;
  isDanger?: boolean;
  hasChanges?: boolean;
  edit: () => Promise<unknown>;
  children: ReactNode;
}

/** The dialog stays open until the edit is stored, so that it can show a refusal. */
function EditDialog(props: EditDialogProps): ReactElement {
  const { title, action, isDanger, hasChanges = false, edit, children } = props;
  const [isSaving, setIsSaving] = useState(false);
  const [problem, setProblem] = useState<string | null>(null);
  const save = async (): Promise<void> => {
    const { dialog } = useDialog.getState();
    setIsSaving(true);
    try {
      await edit();
      // The user may have closed this dialog meanwhile, and opened another.
      if (useDialog.getState().dialog === dialog) closeDialog();
    } catch (error) {
      if (useDialog.getState().dialog === dialog) {
        setProblem(asSentence(error).replace(/^./, (letter) => letter.toUpperCase()));
      } else {
        showFailure(error);
      }
    }
    setIsSaving(false);
  };
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (!isSaving) void save();
  };
  const button = (
    <button className={isDanger ? 'button danger' : 'button primary'} aria-busy={isSaving}>
      {action}
    </button>
  );
  return (
    <Dialog title={title} hasChanges={hasChanges && !isSaving} onDismiss={closeDialog}>
      <form onSubmit={onSubmit}>
        {children}
        <Problem text={problem} />
        <Footer onClose={closeDialog} action={button} />
      </form>
    </Dialog>
  );
}

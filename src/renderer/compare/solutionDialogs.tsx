/** These dialogs add a solution to a run, from a filter or from a file, and rename or remove one. */
import { useState, type ReactElement, type ReactNode, type SubmitEvent } from 'react';
import type { FilterCatalog, Job } from '@shared/api';
import { joinFilter } from '@shared/filterText';
import { asSentence } from '@shared/format';
import type { RunSummary } from '@shared/run/summary';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { useLoaded } from '../api/useLoaded';
import { FilterFields } from '../fields/FilterFields';
import { filtersProblem, unusedFilter } from '../fields/filterForm';
import { NameField } from '../fields/NameField';
import { runOnScreen } from '../files/openFiles';
import { describeSpans, overlapsRun } from '../files/timeSpans';
import { JobDialog } from '../jobs/JobDialog';
import { closeDialog, openDialogOver, useDialog, type TrackStart } from '../state/dialogs';
import { showFailure } from '../state/notices';
import { setView } from '../state/view';
import { summaryLine } from '../tracks/findings';
import { optionsProblem } from '../tracks/optionsDraft';
import { NO_CORRECTIONS, ReadingDetails, useTrackReading } from '../tracks/TrackReading';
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

/** Shows how a track file reads, takes corrections and a name, and adds it to the run. */
export function AddSolutionDialog(start: TrackStart & { run: RunSummary }): ReactElement {
  const { run, file, report: firstReport } = start;
  const [name, setName] = useState('');
  const [options, setOptions] = useState(NO_CORRECTIONS);
  const { report = firstReport, problem, isPending } = useTrackReading(file, options, firstReport);

  const spans = describeSpans(report, run);
  const isOfRun = overlapsRun(report, run);
  const obstacle =
    optionsProblem(options) ??
    problem ??
    (isOfRun ? null : `It has no time in common with the run. ${spans}`);
  const add = (): Promise<Job> => {
    setView({ lowerPanel: 'compare' });
    return api.importSolution(run.id, file, {
      name: name.trim() || undefined,
      options: trackOptionsSchema.parse(options),
    });
  };
  const flyButton = (
    <button
      type="button"
      className="button"
      title="Make a new run, with a simulated receiver along this track"
      onClick={() => openDialogOver({ kind: 'track', file, report: firstReport })}
    >
      Fly along it instead…
    </button>
  );
  return (
    <JobDialog
      title={`Add a solution to run ${run.id}`}
      className="solution-dialog"
      action="Add"
      hasChanges={name !== '' || options !== NO_CORRECTIONS}
      obstacle={obstacle}
      isWaiting={isPending}
      start={add}
      extras={flyButton}
    >
      <div className="form">
        <span>File</span>
        <div>
          <b>{file.name}</b>
          <p className="muted" role="status">
            {isPending ? 'Reading…' : summaryLine(report)}
          </p>
          {isOfRun && <p className="muted">{spans}</p>}
          <ReadingDetails report={report} options={options} onChange={setOptions} />
        </div>
        <NameField value={name} onChange={setName} placeholder="That of the file" />
      </div>
    </JobDialog>
  );
}

/**
 * The dialog that flies a track shows this, if the track is of another time than the open run. A wrong
 * time zone or date may be the cause, and the button leads to where that can be corrected.
 */
export function OtherTimeNote({ file, report }: TrackStart): ReactElement | null {
  const [run] = useState(runOnScreen);
  const isTimed = report.tracks.some(({ durationS }) => durationS !== null);
  if (run?.startUtc === undefined || !isTimed || overlapsRun(report, run)) return null;
  return (
    <p className="other-time" role="note">
      As it reads, it cannot be a solution of the open run. {describeSpans(report, run)}{' '}
      <button
        type="button"
        onClick={() => openDialogOver({ kind: 'add-solution', run, file, report })}
      >
        Correct it and add it…
      </button>
    </p>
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
      if (useDialog.getState().dialog === dialog) setProblem(asSentence(error));
      else showFailure(error);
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

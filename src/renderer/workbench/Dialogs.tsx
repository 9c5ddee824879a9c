import { Activity, lazy, Suspense, type ReactElement } from 'react';
import { AddSolutionDialog, SolutionOffer } from '../compare/AddSolutionDialog';
import { OverlayDialog } from '../compare/OverlayDialog';
import {
  AddFilterDialog,
  RemoveSolutionDialog,
  RenameSolutionDialog,
} from '../compare/solutionDialogs';
import { BookmarkDialog } from '../events/BookmarkDialog';
import { DeleteExperimentDialog, ExportExperimentDialog } from '../experiments/ExperimentDialogs';
import { useHiddenForms } from '../jobs/hiddenForms';
import { KeysDialog } from '../keys/KeysDialog';
import { DetailsDialog } from '../runs/DetailsDialog';
import { ExportDialog } from '../runs/ExportDialog';
import { NewRunDialog } from '../runs/NewRunDialog';
import { RepairDialog, RepairReportDialog } from '../runs/RepairDialog';
import { TrashDialog } from '../runs/trash';
import { SettingsDialog } from '../settings/SettingsDialog';
import { useDialog, type OpenDialog } from '../state/dialogs';
import { useUnsavedChanges } from '../ui/useDraft';

const EditorDialog = lazy(async () => ({
  default: (await import('../editor/EditorDialog')).EditorDialog,
}));

const NewExperimentDialog = lazy(async () => ({
  default: (await import('../experiments/form/NewExperimentDialog')).NewExperimentDialog,
}));

const TrackDialog = lazy(async () => ({
  default: (await import('../tracks/TrackDialog')).TrackDialog,
}));

const PlannerDialog = lazy(async () => ({
  default: (await import('../planner/PlannerDialog')).PlannerDialog,
}));

const SolveDialog = lazy(async () => ({
  default: (await import('../solve/SolveDialog')).SolveDialog,
}));

/** The dialogs of a job that runs in the background keep their key, and so their state. */
export function Dialogs(): ReactElement[] {
  const { dialog, beneath } = useDialog();
  const { hidden, shownKey } = useHiddenForms();
  useUnsavedChanges(hidden.some(({ hasLongDraft }) => hasLongDraft));
  const shown = { key: shownKey, stack: dialog ? [...beneath, dialog] : [] };
  return [...hidden, shown].map(({ key, stack }) => (
    <Activity key={key} mode={key === shownKey ? 'visible' : 'hidden'}>
      {stack.map((each, depth) => (
        <Suspense key={depth}>
          <DialogOfKind dialog={each} />
        </Suspense>
      ))}
    </Activity>
  ));
}

function DialogOfKind({ dialog }: { dialog: OpenDialog }): ReactElement {
  switch (dialog.kind) {
    case 'new-run':
      return <NewRunDialog />;
    case 'solve':
      return <SolveDialog />;
    case 'settings':
      return <SettingsDialog />;
    case 'keys':
      return <KeysDialog />;
    case 'trash':
      return <TrashDialog />;
    case 'repair':
      return <RepairDialog />;
    case 'repair-report':
      return <RepairReportDialog report={dialog.report} />;
    case 'export-experiment':
      return <ExportExperimentDialog experiment={dialog.experiment} />;
    case 'export':
      return <ExportDialog run={dialog.run} />;
    case 'details':
      return <DetailsDialog run={dialog.run} />;
    case 'add-filter':
      return <AddFilterDialog run={dialog.run} />;
    case 'add-solution':
      return <AddSolutionDialog {...dialog} />;
    case 'rename-solution':
      return <RenameSolutionDialog {...dialog} />;
    case 'remove-solution':
      return <RemoveSolutionDialog {...dialog} />;
    case 'overlay':
      return <OverlayDialog run={dialog.run} />;
    case 'bookmark':
      return <BookmarkDialog run={dialog.run} timeS={dialog.timeS} />;
    case 'delete-experiment':
      return <DeleteExperimentDialog experiment={dialog.experiment} />;
    case 'new-experiment':
      return <NewExperimentDialog start={dialog.start} />;
    case 'editor':
      return <EditorDialog start={dialog.start} />;
    case 'track':
      return (
        <TrackDialog start={dialog}>
          <SolutionOffer {...dialog} />
        </TrackDialog>
      );
    case 'plan-sky':
      return <PlannerDialog start={dialog} />;
  }
}

import {
  useRef,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  type SubmitEvent,
} from 'react';
import type { Job } from '@shared/api';
import { closeDialog } from '../state/dialogs';
import { announce, dismissNotice } from '../state/notices';
import { withoutFlags } from '../ui/flags';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { useUnsavedChanges } from '../ui/useDraft';
import { hasHiddenForm, hideForm } from './hiddenForms';
import { useJobs } from './jobs';
import { JobProgress, showJobs } from './JobsPopover';
import { useJob } from './useJob';

interface JobDialogProps {
  title: string;
  className?: string;
  /** This is the label of the button that starts the job. */
  action?: string;
  /** If the form has changes, Esc and Cancel ask before they discard it. */
  hasChanges?: boolean;
  /**
   * In a long form, Enter in a field does not start the job, and a reload asks even while the job
   * runs.
   */
  isLongForm?: boolean;
  /** It says what keeps the job from starting, if anything does. */
  obstacle: string | null;
  /** The job cannot start yet, for a reason that the form itself shows. */
  isWaiting?: boolean;
  start: () => Promise<Job>;
  /** These are further buttons, which go at the left of the footer. */
  extras?: ReactNode;
  children: ReactNode;
}

function continueInBackground({ id, title }: Job, hasLongDraft: boolean): void {
  // Esc may have been pressed more than once before the server answered.
  if (hasHiddenForm(id)) return;
  hideForm(id, hasLongDraft);
  const notice = {
    subject: title,
    text: 'Running in the background.',
    action: { label: 'Show jobs', perform: showJobs },
  };
  announce(notice);
  const stopWatching = useJobs.subscribe(({ jobs }) => {
    if (jobs.some((job) => job.id === id && job.status === 'running')) return;
    dismissNotice(notice);
    stopWatching();
  });
}

/**
 * This form starts a job, shows its progress, and closes when it is done. Only Cancel ends the job.
 */
export function JobDialog({
  title,
  className,
  action = 'Run',
  hasChanges = false,
  isLongForm = false,
  obstacle,
  isWaiting,
  start,
  extras,
  children,
}: JobDialogProps): ReactElement {
  const control = useJob();
  const { job, progress, failure } = control;
  const isRunning = progress !== null;
  const request = useRef<Promise<Job>>(null);
  const hasLongDraft = hasChanges && isLongForm;
  useUnsavedChanges(isRunning && hasLongDraft);

  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    if (isRunning) return;
    request.current = start();
    control.start(request.current);
  };
  // A request that is refused leaves the form in sight, with the reason.
  const leave = (): void =>
    void request.current?.then(
      (started) => continueInBackground(started, hasLongDraft),
      () => undefined,
    );
  const onKeyDown = (event: KeyboardEvent): void => {
    const isInField = event.target instanceof HTMLInputElement;
    if (isLongForm && isInField && event.key === 'Enter') event.preventDefault();
  };
  const run = (
    <button className="button primary" disabled={obstacle !== null || isWaiting}>
      {action}
    </button>
  );
  return (
    <Dialog
      title={title}
      className={className}
      hasChanges={hasChanges && !isRunning}
      onDismiss={isRunning ? leave : closeDialog}
    >
      <form onSubmit={onSubmit} onKeyDown={onKeyDown}>
        <fieldset disabled={isRunning}>{children}</fieldset>
        <Problem text={obstacle ?? (failure && withoutFlags(failure))} />
        {job?.status === 'cancelled' && (
          <p className="job-cancelled muted" role="status">
            The job was cancelled.
          </p>
        )}
        {progress ? (
          <footer>
            <JobProgress {...progress} />
            <button type="button" className="button" onClick={control.cancel}>
              Cancel
            </button>
            <button type="button" className="button" title="Esc" onClick={leave}>
              Continue in background
            </button>
          </footer>
        ) : (
          <Footer onClose={closeDialog} extras={extras} action={run} />
        )}
      </form>
    </Dialog>
  );
}

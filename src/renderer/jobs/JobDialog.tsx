import type { KeyboardEvent, ReactElement, ReactNode, SubmitEvent } from 'react';
import type { Job } from '@shared/api';
import { closeDialog } from '../state/dialogs';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { JobProgress } from './JobProgress';
import { useJob } from './useJob';

interface JobDialogProps {
  title: string;
  className?: string;
  /** On the button that starts it. */
  action?: string;
  /** Given for a long form: Escape asks before it discards the changes, and Enter in a field does not run. */
  hasChanges?: boolean;
  /** What keeps the job from starting, if anything. */
  obstacle: string | null;
  /** It cannot start yet, for a reason that the form itself shows. */
  isWaiting?: boolean;
  start: () => Promise<Job>;
  /** More buttons, at the left of the footer. */
  extras?: ReactNode;
  children: ReactNode;
}

/** A form that starts a job, shows its progress, and closes when it is done. */
export function JobDialog({
  title,
  className,
  action = 'Run',
  hasChanges,
  obstacle,
  isWaiting,
  start,
  extras,
  children,
}: JobDialogProps): ReactElement {
  const job = useJob(closeDialog);
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    job.start(start());
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isInField = event.target instanceof HTMLInputElement;
    if (hasChanges !== undefined && isInField && event.key === 'Enter') event.preventDefault();
  };
  const dismiss = (): void => {
    job.cancel();
    closeDialog();
  };
  const run = (
    <button
      className="button primary"
      disabled={job.progress !== null || obstacle !== null || isWaiting}
    >
      {action}
    </button>
  );
  return (
    <Dialog title={title} className={className} hasChanges={hasChanges} onDismiss={dismiss}>
      <form onSubmit={onSubmit} onKeyDown={onKeyDown}>
        <fieldset disabled={job.progress !== null}>{children}</fieldset>
        <Problem text={obstacle ?? job.failure} />
        <Footer
          onClose={dismiss}
          extras={job.progress ? <JobProgress {...job.progress} /> : extras}
          action={run}
        />
      </form>
    </Dialog>
  );
}

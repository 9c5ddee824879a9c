import './jobs.css';
import { ListChecks } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Progress } from '@shared/api';
import { counted, duration } from '@shared/format';
import { Timestamp } from '../ui/Timestamp';
import { useHiddenForms } from './hiddenForms';
import { cancelJob, isRunning, useJobs, describeOutcome, followUpOf, type WindowJob } from './jobs';

const POPOVER_ID = 'jobs';

export function showJobs(): void {
  document.getElementById(POPOVER_ID)?.showPopover();
}

export function toggleJobs(): void {
  document.getElementById(POPOVER_ID)?.togglePopover();
}

/**
 * Each screen has this button. It shows how many jobs are running, and how far the slowest has got.
 */
export function JobsButton(): ReactElement {
  const { jobs } = useJobs();
  const fractions = jobs.flatMap((job) => (job.status === 'running' ? job.progress.fraction : []));
  const slowest = Math.min(1, ...fractions);
  const isBusy = fractions.length > 0;
  return (
    <button
      type="button"
      className={isBusy ? 'jobs-button busy' : 'jobs-button'}
      popoverTarget={POPOVER_ID}
      title="Jobs (J)"
    >
      <ListChecks size={15} aria-hidden />
      {isBusy ? `${counted(fractions.length, 'job')}, ${Math.floor(100 * slowest)} %` : 'Jobs'}
      {isBusy && <span style={{ scale: `${slowest} 1` }} />}
    </button>
  );
}

export function JobsPopover(): ReactElement {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <div
      id={POPOVER_ID}
      className="popover jobs"
      popover="auto"
      role="group"
      aria-label="Jobs"
      onBeforeToggle={({ newState }) => setIsOpen(newState === 'open')}
    >
      {isOpen && <JobList />}
    </div>
  );
}

function JobList(): ReactElement {
  const { jobs } = useJobs();
  // Jobs that had ended before the list was opened go last. A job that ends later keeps its place.
  const [endedIds] = useState(() => jobs.filter((job) => !isRunning(job)).map(({ id }) => id));
  const rank = ({ id }: WindowJob): number => (endedIds.includes(id) ? 1 : 0);
  const ordered = jobs.toSorted(
    (a, b) => rank(a) - rank(b) || b.startedAt.localeCompare(a.startedAt),
  );
  return (
    <>
      <h2>Jobs</h2>
      {jobs.length === 0 && (
        <p className="muted">Runs, experiments and exports are listed here as they are made.</p>
      )}
      <ul aria-label="Job list">
        {ordered.map((job) => (
          <JobItem key={job.id} job={job} />
        ))}
      </ul>
    </>
  );
}

function JobItem({ job }: { job: WindowJob }): ReactElement {
  const { id, title, startedAt, endedAt } = job;
  // The "Back to the form" button must render again when its form is discarded or restored.
  useHiddenForms();
  const followUp = followUpOf(job);
  const follow = (): void => {
    toggleJobs();
    followUp?.perform();
  };
  return (
    <li>
      <div>
        <strong>{title}</strong>
        {job.status === 'running' ? (
          <JobProgress {...job.progress} />
        ) : (
          <p className={job.status === 'failed' ? 'poor' : undefined}>{describeOutcome(job)}</p>
        )}
        {endedAt !== null && (
          <p className="muted">
            <Timestamp iso={endedAt} /> · after{' '}
            {duration((Date.parse(endedAt) - Date.parse(startedAt)) / 1000)}
          </p>
        )}
      </div>
      {isRunning(job) && (
        <button className="button" onClick={() => void cancelJob(id)}>
          Cancel
        </button>
      )}
      {followUp && (
        <button className="button" onClick={follow}>
          {followUp.label}
        </button>
      )}
    </li>
  );
}

/** The bar is indeterminate until the job has reported some progress. */
export function JobProgress({ stage, fraction }: Progress): ReactElement {
  return (
    <label className="job-progress" title={stage}>
      <span>{stage}</span>
      <progress value={fraction > 0 ? fraction : undefined} />
    </label>
  );
}

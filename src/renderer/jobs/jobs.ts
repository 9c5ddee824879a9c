/**
 * This store holds every job that the window knows of, since jobs outlive the dialogs that start
 * them.
 */
import { create } from 'zustand';
import type { Job } from '@shared/api';
import { counted, figures, asSentence } from '@shared/format';
import { api } from '../api/client';
import { openDialog } from '../state/dialogs';
import { showExperiment } from '../state/experiments';
import { announce, showFailure, type Notice } from '../state/notices';
import { showRun } from '../state/workspace';
import { withoutFlags } from '../ui/flags';
import { hasHiddenForm, restoreForm } from './hiddenForms';

type FinishedExport = Pick<Job, 'id' | 'title' | 'startedAt' | 'endedAt'> & {
  status: 'done';
  file: { name: string; bytes: number };
};

/** It is a job of the server's, or an export. The page fetches exports itself, under negative ids. */
export type WindowJob = Job | FinishedExport;

/** The oldest job is first. */
export const useJobs = create<{ jobs: WindowJob[] }>(() => ({ jobs: [] }));

/** Returns whether it has shown the user how the job ended. If not, a notice does. */
export type OnEnd = (job: WindowJob) => boolean;

const watchers = new Map<number, OnEnd>();
/** These requests have not been answered yet, so the ids of their jobs are not known. */
const starting = new Set<Promise<unknown>>();
/** Each job that the page itself is doing has a controller here, which cancels it. */
export const pageJobs = new Map<number, AbortController>();

export function isRunning({ status }: WindowJob): boolean {
  return status === 'running';
}

function findJob(id: number): WindowJob | undefined {
  return useJobs.getState().jobs.find((job) => job.id === id);
}

/** Answers and events can overtake each other, so a job that has ended stays ended. */
export function noteJob(job: WindowJob): void {
  const known = findJob(job.id);
  if (known && !isRunning(known)) return;
  useJobs.setState(({ jobs }) => ({
    jobs: known ? jobs.map((each) => (each === known ? job : each)) : [...jobs, job],
  }));
  if (known && !isRunning(job)) void reportEnd(job);
}

async function reportEnd(job: WindowJob): Promise<void> {
  // A short job may end before whoever asked for it has learnt its id.
  await Promise.allSettled(starting);
  const onEnd = watchers.get(job.id);
  watchers.delete(job.id);
  if (onEnd?.(job) || job.status === 'cancelled') return;
  announce({
    subject: job.title,
    text: describeOutcome(job),
    isFailure: job.status === 'failed',
    action: followUpOf(job),
  });
}

/** A request gives null if it found nothing left to do. */
export type JobRequest = Promise<WindowJob | null>;

/** Adds the job that a request starts, and calls `onEnd` once, when it has ended. */
export function watchJob(request: JobRequest, onEnd: OnEnd): JobRequest {
  const watching = request.then((job) => {
    if (!job) return null;
    watchers.set(job.id, onEnd);
    noteJob(job);
    return job;
  });
  starting.add(watching);
  return watching.finally(() => starting.delete(watching));
}

export async function cancelJob(id: number): Promise<void> {
  const controller = pageJobs.get(id);
  if (controller) controller.abort();
  else await api.cancelJob(id).then(noteJob, showFailure);
}

/** Without the server, none of its jobs will ever report an end. */
export function failServerJobs(): void {
  const endedAt = new Date().toISOString();
  for (const { id, title, startedAt } of useJobs.getState().jobs) {
    if (pageJobs.has(id)) continue;
    const message = 'Pelorus stopped before this was finished';
    noteJob({ id, title, startedAt, endedAt, status: 'failed', message });
  }
}

/**
 * The server's jobs were marked as failed when the connection was lost. Once it is back, they are
 * listed again.
 */
export function forgetServerJobs(): void {
  useJobs.setState(({ jobs }) => ({ jobs: jobs.filter(({ id }) => id < 0) }));
}

export async function loadServerJobs(): Promise<void> {
  for (const job of await api.listJobs()) noteJob(job);
}

export function fileSize(bytes: number): string {
  if (bytes < 999_500) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 999_500_000 ? `${figures(bytes / 1e6)} MB` : `${figures(bytes / 1e9)} GB`;
}

export function describeOutcome(job: WindowJob): string {
  if (job.status === 'running') return job.progress.stage;
  if (job.status === 'cancelled') return 'Cancelled.';
  if (job.status === 'failed') return `Failed: ${asSentence(withoutFlags(job.message))}`;
  if ('file' in job) return `Finished: ${job.file.name}, ${fileSize(job.file.bytes)}.`;
  if ('run' in job) return `Saved as run ${job.run.id}.`;
  if ('experiment' in job) return `Saved as experiment ${job.experiment.id}.`;
  const { runs, experiments } = job.repair;
  return `Saved ${counted(runs.length, 'run')} and ${counted(experiments.length, 'experiment')}.`;
}

/** Gives the button that opens what the job made, or else goes back to the form that started it. */
export function followUpOf(job: WindowJob): Notice['action'] {
  if (job.status === 'running' || 'file' in job) return undefined;
  if (job.status !== 'done') {
    if (!hasHiddenForm(job.id)) return undefined;
    return { label: 'Back to the form', perform: () => restoreForm(job.id) };
  }
  if ('run' in job) return { label: 'Open', perform: () => void showRun(job.run) };
  if ('experiment' in job) return { label: 'Open', perform: () => showExperiment(job.experiment) };
  const report = job.repair;
  return { label: 'Report', perform: () => openDialog({ kind: 'repair-report', report }) };
}

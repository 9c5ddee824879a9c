/** Every job that the window knows of. They outlive the dialogs and panels that start them. */
import { create } from 'zustand';
import { api } from '../api/client';
import { announce, showFailure } from '../state/notices';
import { describeOutcome, followUpOf, type WindowJob } from './outcome';

/** Oldest first. */
export const useJobs = create<{ jobs: WindowJob[] }>(() => ({ jobs: [] }));

/** Returns whether it has shown the user how the job ended. If not, a notice does. */
export type OnEnd = (job: WindowJob) => boolean;

const watchers = new Map<number, OnEnd>();
/** Requests for jobs whose ids are not known yet. */
const starting = new Set<Promise<unknown>>();
/** How to stop each of the jobs that the page itself is doing. */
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

/** Its jobs were marked as failed when the connection was lost. Once it is back, the server lists them anew. */
export function forgetServerJobs(): void {
  useJobs.setState(({ jobs }) => ({ jobs: jobs.filter(({ id }) => id < 0) }));
}

export async function loadServerJobs(): Promise<void> {
  for (const job of await api.listJobs()) noteJob(job);
}

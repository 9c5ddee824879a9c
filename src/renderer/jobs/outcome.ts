/** How a job ended, in words, and where the user can go from there. */
import type { Job } from '@shared/api';
import { counted, figures, asSentence } from '@shared/format';
import { openDialog } from '../state/dialogs';
import { showExperiment } from '../state/experiments';
import type { Notice } from '../state/notices';
import { showRun } from '../state/workspace';
import { hasHiddenForm, restoreForm } from './hiddenForms';

type FinishedExport = Pick<Job, 'id' | 'title' | 'startedAt' | 'endedAt'> & {
  status: 'done';
  file: { name: string; bytes: number };
};

/** A job of the server's, or an export. The page fetches those itself, under ids below zero. */
export type WindowJob = Job | FinishedExport;

export function fileSize(bytes: number): string {
  if (bytes < 999_500) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 999_500_000 ? `${figures(bytes / 1e6)} MB` : `${figures(bytes / 1e9)} GB`;
}

export function describeOutcome(job: WindowJob): string {
  if (job.status === 'running') return job.progress.stage;
  if (job.status === 'cancelled') return 'Cancelled.';
  if (job.status === 'failed') return `Failed: ${asSentence(job.message)}`;
  if ('file' in job) return `Finished: ${job.file.name}, ${fileSize(job.file.bytes)}.`;
  if ('run' in job) return `Saved as run ${job.run.id}.`;
  if ('experiment' in job) return `Saved as experiment ${job.experiment.id}.`;
  const { runs, experiments } = job.repair;
  return `Saved ${counted(runs.length, 'run')} and ${counted(experiments.length, 'experiment')}.`;
}

/** Leads to what the job made, or else back to the form that started it. */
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

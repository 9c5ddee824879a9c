import { useEffect, useEffectEvent, useState } from 'react';
import { create } from 'zustand';
import type { Job, Progress } from '@shared/api';
import { messageOf } from '@shared/errors';
import { api } from '../api/client';
import { showExperiment } from '../state/experiments';
import { showFailure, showNotice } from '../state/notices';
import { showRun } from '../state/workspace';

const useJobs = create<Partial<Record<number, Job>>>(() => ({}));

/** Answers and events can overtake each other, so a job that has ended stays ended. */
export function noteJob(job: Job): void {
  const status = useJobs.getState()[job.id]?.status ?? 'running';
  if (status === 'running') useJobs.setState({ [job.id]: job });
}

/** A job may have ended while the stream of events was down. */
export function refreshJobs(): void {
  for (const job of Object.values(useJobs.getState())) {
    if (job?.status !== 'running') continue;
    api
      .job(job.id)
      .then(noteJob, (error: unknown) =>
        noteJob({ id: job.id, status: 'failed', message: messageOf(error) }),
      );
  }
}

export interface JobControl {
  /** Null unless the job is under way. */
  progress: Progress | null;
  failure: string | null;
  start: (request: Promise<Job>) => void;
  cancel: () => void;
}

/** A job that was asked for, with the service's answer once there is one. */
interface Attempt {
  request: Promise<Job>;
  id?: number;
  refusal?: string;
}

/** Follows one job at a time. When it is done, what it made is shown. */
export function useJob(onDone?: () => void): JobControl {
  const [attempt, setAttempt] = useState<Attempt | null>(null);
  const job = useJobs((jobs) => (attempt?.id === undefined ? undefined : jobs[attempt.id]));

  const finish = useEffectEvent(() => onDone?.());
  useEffect(() => {
    if (job?.status !== 'done') return;
    finish();
    if ('run' in job) void showRun(job.run);
    else showExperiment(job.experiment);
  }, [job]);

  const beforeAnswer =
    attempt && !job && !attempt.refusal ? { fraction: 0, stage: 'Starting' } : null;
  const progress = job?.status === 'running' ? job.progress : beforeAnswer;
  return {
    progress,
    failure: job?.status === 'failed' ? job.message : (attempt?.refusal ?? null),
    start(request) {
      setAttempt({ request });
      request.then(
        (answer) => {
          noteJob(answer);
          setAttempt({ request, id: answer.id });
        },
        (error: unknown) => setAttempt({ request, refusal: messageOf(error) }),
      );
    },
    cancel() {
      // A request that is refused leaves nothing to cancel.
      if (progress) attempt?.request.then(cancelJob, () => undefined).catch(showFailure);
    },
  };
}

async function cancelJob({ id }: Job): Promise<void> {
  const job = await api.cancelJob(id);
  if (job.status !== 'done') return;
  const saved = 'run' in job ? `run ${job.run.id}` : `experiment ${job.experiment.id}`;
  showNotice({ text: `Too late to cancel: it is saved as ${saved}.` });
}

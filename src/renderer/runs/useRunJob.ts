import { useEffect, useState } from 'react';
import type { Progress, RunRequest } from '@shared/api';
import { messageOf } from '@shared/errors';
import { api } from '../api/client';
import { closeDialog, noteJob, selectRun, showFailure, useWorkspace } from '../state/workspace';

interface RunJob {
  /** Null unless a run is under way. */
  progress: Progress | null;
  failure: string | null;
  start: (request: RunRequest) => void;
  cancel: () => void;
}

/** Starts a run from a dialog. When the run is done, the dialog closes and the run opens. */
export function useRunJob(): RunJob {
  const [starting, setStarting] = useState<Promise<number | null> | null>(null);
  const [jobId, setJobId] = useState<number | null>(null);
  const [refusal, setRefusal] = useState<string | null>(null);
  const job = useWorkspace(({ jobs }) => (jobId === null ? undefined : jobs[jobId]));

  useEffect(() => {
    if (job?.status !== 'done') return;
    closeDialog();
    void selectRun(job.run);
  }, [job]);

  const submit = async (request: RunRequest): Promise<number | null> => {
    try {
      const started = await api.startRun(request);
      noteJob(started);
      setJobId(started.id);
      return started.id;
    } catch (error) {
      setRefusal(messageOf(error));
      setStarting(null);
      return null;
    }
  };

  const beforeAnswer = starting && jobId === null ? { fraction: 0, stage: 'Starting' } : null;
  return {
    progress: job?.status === 'running' ? job.progress : beforeAnswer,
    failure: job?.status === 'failed' ? job.message : refusal,
    start(request) {
      setRefusal(null);
      setJobId(null);
      setStarting(submit(request));
    },
    cancel() {
      starting?.then((id) => (id === null ? undefined : api.cancelJob(id))).catch(showFailure);
    },
  };
}

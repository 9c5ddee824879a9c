import { useEffect, useRef, useState } from 'react';
import type { Progress } from '@shared/api';
import { messageOf } from '@shared/errors';
import { closeAllDialogs, useDialog } from '../state/dialogs';
import { currentScreenKey } from '../state/navigation';
import { showFailure } from '../state/notices';
import { discardForm } from './hiddenForms';
import { cancelJob, useJobs, watchJob, followUpOf, type JobRequest, type WindowJob } from './jobs';

export interface JobControl {
  /** It is null until the server has answered. */
  job: WindowJob | null;
  /** It is null unless the job is under way. */
  progress: Progress | null;
  failure: string | null;
  start: (request: JobRequest) => void;
  cancel: () => void;
}

/** An attempt is a request for a job, with the server's answer once there is one. */
interface Attempt {
  request: JobRequest;
  id?: number;
  refusal?: string;
  /** The request needed no job, as for a trial that has been flown already. */
  hasNoJob?: boolean;
  ended?: WindowJob;
}

/**
 * Starts a job, and follows the latest. If it ends while the user is still waiting there, what it
 * made is shown. Otherwise a notice says how it ended, and the screen stays as it is.
 */
export function useJob(): JobControl {
  const [attempt, setAttempt] = useState<Attempt | null>(null);
  const live = useJobs(({ jobs }) => jobs.find(({ id }) => id === attempt?.id));
  const latestRequest = useRef<JobRequest>(null);
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => void (isShown.current = false);
  }, []);

  const start = (request: JobRequest): void => {
    const { dialog } = useDialog.getState();
    const screenKey = currentScreenKey();
    const isWaitedFor = (): boolean =>
      isShown.current &&
      latestRequest.current === request &&
      useDialog.getState().dialog?.kind === dialog?.kind &&
      (dialog !== null || currentScreenKey() === screenKey);
    const update = (changes: Partial<Attempt>): void =>
      setAttempt((last) => (last?.request === request ? { ...last, ...changes } : last));

    const onEnd = (ended: WindowJob): boolean => {
      update({ ended });
      if (ended.status !== 'done') return isWaitedFor();
      discardForm(ended.id);
      if (!isWaitedFor()) return false;
      const product = followUpOf(ended);
      if (product) closeAllDialogs();
      product?.perform();
      return true;
    };
    latestRequest.current = request;
    setAttempt({ request });
    watchJob(request, onEnd).then(
      (started) => update(started ? { id: started.id } : { hasNoJob: true }),
      (error: unknown) => {
        update({ refusal: messageOf(error) });
        if (!isWaitedFor()) showFailure(error);
      },
    );
  };

  const job = attempt?.ended ?? live ?? null;
  const isUnderWay = attempt && !attempt.ended && !attempt.refusal && !attempt.hasNoJob;
  const stage = job ? 'Finishing' : 'Starting';
  const progress = job?.status === 'running' ? job.progress : { fraction: job ? 1 : 0, stage };
  return {
    job,
    progress: isUnderWay ? progress : null,
    failure: job?.status === 'failed' ? job.message : (attempt?.refusal ?? null),
    start,
    cancel() {
      // A request that is refused leaves nothing to cancel.
      attempt?.request.then(
        (started) => started && cancelJob(started.id),
        () => undefined,
      );
    },
  };
}

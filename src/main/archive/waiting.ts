import { setTimeout as sleep } from 'node:timers/promises';
import { LOCK_TIMEOUT_MS } from './archive';
import { LockedError } from './failures';

/** A wait that is shorter than this is not reported to the user. */
const LONG_WAIT_MS = 2000;

export const READ_PAUSE_MS = 8;

export const WAITING = 'Waiting for the archive, which another program has locked.';

export interface Waiting {
  pauseMs: number;
  /** Aborting it ends the wait as a timeout would. */
  signal?: AbortSignal;
  /** While this is false no attempt is made, but for a last one when the time is up. */
  isTurn?: () => boolean;
  /** It is called once, if the wait is long. */
  onLongWait?: () => Promise<void> | void;
}

/**
 * Repeats `attempt` while the archive is locked. SQLite's own waiting would block the thread, and
 * a writer that waits in SQLite keeps every new reader out.
 */
export async function waitForLock<Result>(
  attempt: (waitedMs: number) => Result | Promise<Result>,
  { pauseMs, signal, isTurn = () => true, onLongWait }: Waiting,
): Promise<Result> {
  const startMs = performance.now();
  let hasTold = false;
  for (;;) {
    const waitedMs = performance.now() - startMs;
    const isLastAttempt = waitedMs >= LOCK_TIMEOUT_MS || signal?.aborted === true;
    try {
      if (isLastAttempt || isTurn()) return await attempt(waitedMs);
    } catch (error) {
      if (isLastAttempt || !(error instanceof LockedError)) throw error;
    }
    if (waitedMs >= LONG_WAIT_MS && !hasTold) {
      hasTold = true;
      await onLongWait?.();
    }
    await sleep(pauseMs);
  }
}

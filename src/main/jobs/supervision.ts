import type { Progress } from '@shared/api';

/** How whoever asked for some work follows it, and stops it. */
export interface Supervision {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** The work waits for a lock or for room on a disk. The message is a whole sentence. */
  onWait?: (message: string) => void;
  /** From here on the work may be done although it is aborted, so only its end tells the outcome. */
  onCommitting?: () => void;
}

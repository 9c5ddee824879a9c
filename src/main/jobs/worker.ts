import type { MessagePort } from 'node:worker_threads';
import { InputError } from '@shared/errors';
import { computeRun, type ComputedRun, type RunOrder } from '../analysis/computeRun';

export interface Task {
  order: RunOrder;
  progressPort: MessagePort;
}

/** An error loses its class between threads, so a refusal travels as a result. */
export type Outcome = ComputedRun | { refusal: string };

export default function work({ order, progressPort }: Task): Outcome {
  try {
    return computeRun(order, (progress) => {
      progressPort.postMessage(progress);
    });
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

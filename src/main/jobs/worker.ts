import type { MessagePort } from 'node:worker_threads';
import { InputError } from '@shared/errors';
import { computeRun, computeSolutions, type ProgressListener } from '../analysis/computeRun';

export interface Task<Order> {
  order: Order;
  progressPort: MessagePort;
}

/** An error loses its class between threads, so a refusal travels as a value. */
export type Outcome<Result> = { result: Result } | { refusal: string };

function handlerOf<Order, Result>(
  compute: (order: Order, onProgress: ProgressListener) => Result,
): (task: Task<Order>) => Outcome<Result> {
  return ({ order, progressPort }) => {
    try {
      return { result: compute(order, (progress) => progressPort.postMessage(progress)) };
    } catch (error) {
      if (error instanceof InputError) return { refusal: error.message };
      throw error;
    }
  };
}

export const run = handlerOf(computeRun);
export const solutions = handlerOf(computeSolutions);

/** The messages between a worker pool and its threads, and the handler that runs in each thread. */
import type * as V8 from 'node:v8';
import { isMarkedAsUntransferable, type MessagePort } from 'node:worker_threads';
import type { Progress } from '@shared/api';
import { ConflictError, InputError, messageOf, NotFoundError } from '@shared/errors';
import { DamageError } from '../archive/failures';

/** A thread offers these functions by name. */
export type Work = Record<string, (input: never, supervision: Supervision) => unknown>;

export interface Task {
  name: string;
  input: unknown;
  /** The thread reports on this port. Any message in the other direction asks it to stop. */
  port: MessagePort;
}

/**
 * An error loses its class between threads. These classes are restored, and each is listed before
 * its base.
 */
const ERRORS = { DamageError, ConflictError, NotFoundError, InputError, Error };

type ErrorKind = keyof typeof ERRORS;

export type Outcome = { result: unknown } | { kind: ErrorKind; message: string };
export type Report = Outcome | { progress: Progress } | { wait: string };

export function resultOf(outcome: Outcome): unknown {
  if ('result' in outcome) return outcome.result;
  throw new ERRORS[outcome.kind](outcome.message);
}

/** Makes the function that a thread's entry file exports by default. */
export function taskHandler(work: Work): (task: Task) => Promise<void> {
  return async ({ name, input, port }) => {
    const report = (message: Report): void => port.postMessage(message, transferListOf(message));
    const controller = new AbortController();
    port.on('message', () => controller.abort());
    try {
      const result = await work[name](input as never, {
        signal: controller.signal,
        onProgress: (progress) => report({ progress }),
        onWait: (wait) => report({ wait }),
      });
      report({ result });
    } catch (error) {
      const kinds = Object.keys(ERRORS) as ErrorKind[];
      const kind = kinds.find((each) => error instanceof ERRORS[each]) ?? 'Error';
      report({ kind, message: messageOf(error) });
    } finally {
      port.close();
      release(input);
    }
  };
}

/** Smaller buffers are copied, as Node shares one allocation among several of them. */
const MIN_TRANSFERRED_BYTES = 65_536;
/** Columns and packed bytes are never deeper in a message than this, nor in a longer list. */
const SEARCHED = { depth: 6, listLength: 200 };

/**
 * Finds the large byte arrays in a message. They are moved and not copied, so the sender loses
 * them.
 */
export function transferListOf(message: unknown): ArrayBuffer[] {
  return largeBuffersOf(message, (view) => view instanceof Uint8Array);
}

/**
 * Frees the large buffers in `value` now. A thread that falls idle collects no garbage, and would
 * hold the last run that it handled for as long as it lives.
 */
export function release(value: unknown): void {
  for (const buffer of largeBuffersOf(value, () => true)) buffer.transfer(0);
}

function largeBuffersOf(
  root: unknown,
  isWanted: (view: ArrayBufferView) => boolean,
): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const search = (value: unknown, depth: number): void => {
    if (typeof value !== 'object' || value === null || depth > SEARCHED.depth) return;
    if (ArrayBuffer.isView(value)) {
      const buffer = value.buffer as ArrayBuffer;
      const isLarge = value.byteLength >= MIN_TRANSFERRED_BYTES;
      if (isLarge && isWanted(value) && !isMarkedAsUntransferable(buffer)) buffers.add(buffer);
    } else if (!Array.isArray(value) || value.length <= SEARCHED.listLength) {
      for (const child of Object.values(value)) search(child, depth + 1);
    }
  };
  search(root, 0);
  return [...buffers];
}

/** The main thread passes such a value from one worker to another without having to read it. */
export interface Serialized<Value> {
  serialized: Uint8Array;
  /** This field only carries the type, and is never set. */
  value?: Value;
}

export type MaybeSerialized<Value> = Value | Serialized<Value>;

export function serialized<Value>(value: Value): Serialized<Value> {
  return { serialized: v8().serialize(value) };
}

export function deserialized<Value extends object>(sent: MaybeSerialized<Value>): Value {
  return 'serialized' in sent ? (v8().deserialize(sent.serialized) as Value) : sent;
}

/**
 * The module is loaded on first use, as a command serializes nothing and starts sooner without it.
 */
function v8(): typeof V8 {
  return process.getBuiltinModule('node:v8');
}

/** With these, the caller of some work follows its progress and can stop it. */
export interface Supervision {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /**
   * This is called when the work waits for a lock or for room on a disk. The message is a whole
   * sentence.
   */
  onWait?: (message: string) => void;
  /** This is called when saving begins. After that, the work may succeed even if it is aborted. */
  onCommitting?: () => void;
}

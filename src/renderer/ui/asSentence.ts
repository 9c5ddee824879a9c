import { messageOf } from '@shared/errors';

/** The message of an error, ending in one full stop. */
export function asSentence(error: unknown): string {
  return messageOf(error).replace(/\.?$/, '.');
}

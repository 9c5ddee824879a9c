import { InputError, quote } from '@shared/errors';

export type IdSubject = 'run' | 'experiment' | 'job' | 'file';

export function parseId(text: string, subject: IdSubject): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`${subject} must be an id, which is a whole number; got ${quote(text)}`);
}

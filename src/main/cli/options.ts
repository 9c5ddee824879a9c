import type * as z from 'zod';
import { InputError, quote } from '@shared/errors';
import { parseInput } from '@shared/fields';
import { numberOrText } from '@shared/numbers';
import { satelliteIdSchema } from '@shared/scenario/sky';
import { readMomentMs } from '@shared/time/stamps';
import { isoTime } from '@shared/time/utc';
import { parseId } from '../service/inputs';

/** Makes a parser for a flag whose number must satisfy `schema`. */
export function numberOption(flag: string, schema: z.ZodType<number>): (text: string) => number {
  return (text) => parseInput(schema, numberOrText(text), flag);
}

/** Parses a flag that may be repeated, into a list of its values. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Makes a parser for a flag whose repetition would otherwise drop the earlier value unnoticed. */
export function once(flag: string): (value: string, earlier?: string) => string {
  return (value, earlier) => {
    if (earlier !== undefined) throw new InputError(`give ${flag} only once`);
    return value;
  };
}

/** Makes a parser for a flag that takes a date and time. A time that names no zone is in UTC. */
export function timeOption(flag: string): (text: string) => string {
  return (text) => {
    const utcMs = readMomentMs(text);
    if (!Number.isNaN(utcMs)) return isoTime(utcMs);
    throw new InputError(`${flag} must be a time such as 2024-01-31T12:00:00Z; got ${quote(text)}`);
  };
}

export function satellitesOption(text: string, earlier: string[] = []): string[] {
  const ids = text
    .split(',')
    .map((id) => parseInput(satelliteIdSchema, id.trim().toUpperCase(), '--without'));
  return [...earlier, ...ids];
}

export const RUN_ARGUMENT = [
  '<RUN>',
  'a run’s id',
  (text: string) => parseId(text, 'run'),
] as const;

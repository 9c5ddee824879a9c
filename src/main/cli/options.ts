import type * as z from 'zod';
import { parseInput } from '@shared/fields';
import { numberOrText } from '@shared/numbers';
import { parseId } from '../service/ids';

/** A parser for a flag whose number must satisfy `schema`. */
export function numberOption(flag: string, schema: z.ZodType<number>): (text: string) => number {
  return (text) => parseInput(schema, numberOrText(text), flag);
}

/** A parser for a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const RUN_ARGUMENT = [
  '<RUN>',
  'a run’s id',
  (text: string) => parseId(text, 'run'),
] as const;

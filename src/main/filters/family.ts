import type * as z from 'zod';
import { parseInput } from '@shared/fields';
import type { Recording } from '@shared/run/recording';
import type { Estimates } from './solutionWriter';

export type Solver = (recording: Recording) => Estimates;

export interface FilterFamily {
  name: string;
  description: string;
  parameters: z.ZodType;
  /** Checks the parameters, and fills in the defaults. */
  configure(parameters: unknown): Solver;
}

export function defineFamily<Schema extends z.ZodType>(definition: {
  name: string;
  description: string;
  parameters: Schema;
  solve: (recording: Recording, parameters: z.output<Schema>) => Estimates;
}): FilterFamily {
  const { solve, ...family } = definition;
  return {
    ...family,
    configure(input) {
      const parameters = parseInput(family.parameters, input, `filter ${family.name}`);
      return (recording) => solve(recording, parameters);
    },
  };
}

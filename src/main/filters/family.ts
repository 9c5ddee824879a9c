import type * as z from 'zod';
import { InputError } from '@shared/errors';
import { parseInput, type Condition } from '@shared/fields';
import type { FilterParts } from '@shared/filterText';
import { listed } from '@shared/format';
import type { FilterInput } from './filterInput';
import type { FilterCache } from './filterCache';

export type Maker<Product> = (input: FilterInput, cache?: FilterCache) => Product;

type Asked = FilterParts['parameters'];

/** `Product` is what it makes of a input: estimates, or the design of a filter. */
export interface FilterFamily<Product> {
  name: string;
  description: string;
  parameters: z.ZodType;
  /** Checks the parameters, and fills in a preset's and then the defaults. */
  configure(asked: Asked, preset: Asked): Maker<Product>;
}

export function defineFamily<
  Schema extends z.ZodObject<Record<string, z.ZodType>>,
  Product,
>(definition: {
  name: string;
  description: string;
  parameters: Schema;
  make: (input: FilterInput, parameters: z.output<Schema>, cache?: FilterCache) => Product;
}): FilterFamily<Product> {
  const { make, ...family } = definition;
  const subject = `filter ${family.name}`;
  return {
    ...family,
    configure(asked, preset) {
      const parameters = parseInput(family.parameters, { ...preset, ...asked }, subject);
      for (const key of Object.keys(asked)) {
        const problem = whyIgnored(family.parameters.shape[key], asked, parameters);
        if (problem) throw new InputError(`${subject}: ${key} ${problem}`);
      }
      return (input, cache) => make(input, parameters, cache);
    },
  };
}

/** A parameter that would have no effect is refused, like a misspelt one. */
function whyIgnored(
  field: z.ZodType,
  asked: Asked,
  parameters: Record<string, unknown>,
): string | undefined {
  const { only, insteadOf } = field.meta() ?? {};
  const condition = only as Condition | undefined;
  if (condition && !condition.words.includes(String(parameters[condition.choice]))) {
    const settings = condition.words.map((word) => `${condition.choice}=${word}`);
    return `needs ${listed(settings, 'or')}`;
  }
  if (typeof insteadOf === 'string' && insteadOf in asked) {
    return `stands in for ${insteadOf}; give one of the two`;
  }
  return undefined;
}

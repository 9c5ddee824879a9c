/**
 * A family is a filter with named parameters, from which its validation, help and form all follow.
 */
import type * as z from 'zod';
import { InputError, quote } from '@shared/errors';
import { parseInput, type Condition } from '@shared/fields';
import { splitFilter, type FilterParts } from '@shared/filterText';
import { listed } from '@shared/format';
import type { FilterInput } from './filterInput';
import type { ImmCache } from './imm/immFilter';
import { PRESETS } from './presets';

/** A family whose parameters have been chosen, and which only lacks its input. */
export type ConfiguredFilter<Result> = (input: FilterInput, cache?: ImmCache) => Result;

type ParameterValues = FilterParts['parameters'];

/**
 * `Result` is what it makes of an input: a filter's output, or a design that can be run or
 * smoothed.
 */
export interface FilterFamily<Result> {
  name: string;
  description: string;
  parameters: z.ZodType;
  /** Checks the given parameters, and takes the others from the preset or else from the defaults. */
  configure(given: ParameterValues, preset: ParameterValues): ConfiguredFilter<Result>;
}

export function defineFamily<
  Schema extends z.ZodObject<Record<string, z.ZodType>>,
  Result,
>(definition: {
  name: string;
  description: string;
  parameters: Schema;
  make: (input: FilterInput, parameters: z.output<Schema>, cache?: ImmCache) => Result;
}): FilterFamily<Result> {
  const { make, ...family } = definition;
  const subject = `filter ${family.name}`;
  return {
    ...family,
    configure(given, preset) {
      const parameters = parseInput(family.parameters, { ...preset, ...given }, subject);
      for (const key of Object.keys(given)) {
        const problem = whyIgnored(family.parameters.shape[key], given, parameters);
        if (problem) throw new InputError(`${subject}: ${key} ${problem}`);
      }
      return (input, cache) => make(input, parameters, cache);
    },
  };
}

/** A parameter that would have no effect is refused, like a misspelt one. */
function whyIgnored(
  field: z.ZodType,
  given: ParameterValues,
  parameters: Record<string, unknown>,
): string | undefined {
  const { only, insteadOf } = field.meta() ?? {};
  const condition = only as Condition | undefined;
  if (condition && !condition.words.includes(String(parameters[condition.choice]))) {
    const settings = condition.words.map((word) => `${condition.choice}=${word}`);
    return `needs ${listed(settings, 'or')}`;
  }
  if (typeof insteadOf === 'string' && insteadOf in given) {
    return `stands in for ${insteadOf}; give one of the two`;
  }
  return undefined;
}

/**
 * Reads the name of a preset or a family and any parameters, as in `case-21` or
 * `adr:qa=0.225,beta=0.05`.
 */
export function configureFilter<Result>(
  text: string,
  families: readonly FilterFamily<Result>[],
): ConfiguredFilter<Result> {
  const given = splitFilter(text);
  const preset = PRESETS.find(({ name }) => name === given.name);
  const base = splitFilter(preset?.filter ?? given.name);
  const family = families.find(({ name }) => name === base.name);
  if (!family) {
    const names = [`case-1 to case-${PRESETS.length}`, ...families.map(({ name }) => name)];
    throw new InputError(`filter must be one of ${names.join(', ')}; got ${quote(given.name)}`);
  }
  return family.configure(given.parameters, base.parameters);
}

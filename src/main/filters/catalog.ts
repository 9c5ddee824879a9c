import type { FilterCatalog } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import { describeChoices, describeFields } from '@shared/fields';
import { splitFilter } from '@shared/filterText';
import { adr } from './families/adr';
import { aidalaDavis } from './families/aidalaDavis';
import type { FilterFamily, Solver } from './family';
import { DEFAULT_FILTERS, PRESETS } from './presets';

const FAMILIES: readonly FilterFamily[] = [adr, aidalaDavis];

export function filterCatalog(): FilterCatalog {
  return {
    families: FAMILIES.map(({ name, description, parameters }) => ({
      name,
      description,
      choices: describeChoices(parameters),
      parameters: describeFields(parameters),
    })),
    presets: [...PRESETS],
    defaults: [...DEFAULT_FILTERS],
  };
}

/** Reads a preset or a family, either with parameters: `case-21`, `adr:qa=0.225,beta=0.05`. */
export function parseFilter(text: string): Solver {
  const asked = splitFilter(text);
  const preset = PRESETS.find(({ name }) => name === asked.name);
  const base = preset ? splitFilter(preset.filter) : asked;
  const family = FAMILIES.find(({ name }) => name === base.name);
  if (!family) {
    const names = [...PRESETS, ...FAMILIES].map(({ name }) => name).join(', ');
    throw new InputError(`filter must be one of ${names}; got ${quote(asked.name)}`);
  }
  return family.configure({ ...base.parameters, ...asked.parameters });
}

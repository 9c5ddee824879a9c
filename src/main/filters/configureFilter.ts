import { InputError, quote } from '@shared/errors';
import { splitFilter } from '@shared/filterText';
import type { FilterFamily, Maker } from './family';
import { PRESETS } from './presets';

/** Reads a preset or a family, either with parameters: `case-21`, `adr:qa=0.225,beta=0.05`. */
export function configureFilter<Product>(
  text: string,
  families: readonly FilterFamily<Product>[],
): Maker<Product> {
  const asked = splitFilter(text);
  const preset = PRESETS.find(({ name }) => name === asked.name);
  const base = splitFilter(preset?.filter ?? asked.name);
  const family = families.find(({ name }) => name === base.name);
  if (!family) {
    const names = [`case-1 to case-${PRESETS.length}`, ...families.map(({ name }) => name)];
    throw new InputError(`filter must be one of ${names.join(', ')}; got ${quote(asked.name)}`);
  }
  return family.configure(asked.parameters, base.parameters);
}

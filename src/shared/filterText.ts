import { InputError, quote } from './errors';
import { numberOrText } from './numbers';

/** A preset's or a family's name, with parameters that have not been checked yet. */
export interface FilterParts {
  name: string;
  parameters: Record<string, number | string>;
}

export function splitFilter(text: string): FilterParts {
  const colon = text.indexOf(':');
  if (colon < 0) return { name: text.trim(), parameters: {} };

  const parameters = new Map<string, number | string>();
  for (const pair of text.slice(colon + 1).split(',')) {
    const match = /^ *([a-z]\w*) *=([^=]*)$/i.exec(pair);
    if (!match) {
      throw new InputError(
        `filter parameters must be NAME=VALUE, as in adr:qa=0.225,beta=0.05; got ${quote(pair)}`,
      );
    }
    const [, key, value] = match;
    if (parameters.has(key)) throw new InputError(`filter ${quote(text)} gives ${key} twice`);
    parameters.set(key, numberOrText(value));
  }
  return { name: text.slice(0, colon).trim(), parameters: Object.fromEntries(parameters) };
}

export function joinFilter({ name, parameters }: FilterParts): string {
  const pairs = Object.entries(parameters).map(([key, value]) => `${key}=${value}`);
  return pairs.length === 0 ? name : `${name}:${pairs.join(',')}`;
}

/** Ways to run a filter on its own list of measurements, which a test may have changed. */
import type { Run } from '@shared/run/run';
import { parseFilter } from '../../src/main/filters/catalog';
import { filterInputOf, type FilterInput } from '../../src/main/filters/filterInput';

export function inputOf({ receivers, earth }: Pick<Run, 'receivers' | 'earth'>): FilterInput {
  return filterInputOf(receivers[0], earth);
}

export function runFilter(text: string, input: FilterInput) {
  return parseFilter(text)(input);
}

import type { FilterCatalog } from '@shared/api';
import { describeFields } from '@shared/fields';
import type { FilterParts } from '@shared/filterText';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { scenarioSchema } from '@shared/scenario/scenario';
import { formOf } from '../../fields/filterForm';

/** Something that a sweep can vary. */
export interface SweepParameter {
  path: string;
  description: string;
  unit: string;
  /** A few words on the values that it accepts. */
  accepts: string;
}

function ofNumber(
  field: Omit<SweepParameter, 'accepts'> & { min: number; max: number; word?: string },
): SweepParameter {
  const { min, max, word } = field;
  return { ...field, accepts: `${min} to ${max}${word ? `, or ${word}` : ''}` };
}

/** Fields in lists, such as a waypoint's height, are too many to offer. */
export const SCENARIO_PARAMETERS: SweepParameter[] = [
  {
    path: 'sky',
    description: 'Constellation',
    unit: '',
    accepts: [...CONSTELLATIONS.keys()].join(', '),
  },
  ...describeFields(scenarioSchema)
    .filter(({ path }) => path.includes('.') && !path.split('.').includes('N'))
    .map(ofNumber),
];

/** Gives the parameters that all of the filters have in common. */
export function filterParameters(catalog: FilterCatalog, filters: FilterParts[]): SweepParameter[] {
  const lists = filters.map((filter) => {
    const { choices, fields } = formOf(catalog, filter);
    const worded = choices.map((choice) => ({
      ...choice,
      unit: '',
      accepts: choice.words.join(', '),
    }));
    return [...fields.map(ofNumber), ...worded];
  });
  const isInAll = ({ path }: SweepParameter): boolean =>
    lists.every((list) => list.some((each) => each.path === path));
  return lists.at(0)?.filter(isInAll) ?? [];
}

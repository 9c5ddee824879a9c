/** These functions work out a filter's form from the catalog. */
import type { FilterCatalog } from '@shared/api';
import { rangeRule, type ChoiceInfo, type FieldInfo } from '@shared/fields';
import { splitFilter, type FilterParts } from '@shared/filterText';
import type { TypedNumber } from '../ui/NumberInput';

/** A preset can make a word the default of a number. */
export interface FormField extends Omit<FieldInfo, 'default'> {
  default: number | string | null;
}

interface FilterForm {
  choices: ChoiceInfo[];
  /** Only the fields that apply under the present choices are listed. */
  fields: FormField[];
}

interface FilterGroup {
  title: string;
  members: { name: string; description: string }[];
}

export function filterGroups({ presets, families }: FilterCatalog): FilterGroup[] {
  return [
    { title: 'The study’s cases', members: presets },
    { title: 'Families', members: families },
  ];
}

/** A preset has the form of its family, with the preset's values as the defaults. */
export function formOf({ presets, families }: FilterCatalog, filter: FilterParts): FilterForm {
  const base = splitFilter(presets.find(({ name }) => name === filter.name)?.filter ?? filter.name);
  const family = families.find(({ name }) => name === base.name);
  const presetValues: Record<string, TypedNumber> = base.parameters;
  const givenValues: Record<string, TypedNumber> = filter.parameters;

  const choices = (family?.choices ?? []).map((choice) => ({
    ...choice,
    default: String(presetValues[choice.path] ?? choice.default),
  }));
  const wordOf = (path: string): string =>
    String(givenValues[path] ?? choices.find((choice) => choice.path === path)?.default);
  const fields = (family?.parameters ?? [])
    .filter(({ only }) => !only || only.words.includes(wordOf(only.choice)))
    .map((field) => ({ ...field, default: presetValues[field.path] ?? field.default }));
  return { choices, fields };
}

/** Sets or clears one parameter, and drops any that the change has made meaningless. */
export function withParameter(
  catalog: FilterCatalog,
  filter: FilterParts,
  path: string,
  value: TypedNumber,
): FilterParts {
  const others = Object.entries(filter.parameters).filter(([key]) => key !== path);
  const given = value === undefined ? others : [...others, [path, value] as const];
  const { choices, fields } = formOf(catalog, { ...filter, parameters: Object.fromEntries(given) });
  const shownPaths = [...choices, ...fields].map((each) => each.path);
  const kept = given.filter(([key]) => shownPaths.includes(key));
  return { ...filter, parameters: Object.fromEntries(kept) };
}

export function problemOf(
  { unit, min, max, word }: FormField,
  value: TypedNumber,
): string | undefined {
  const isInRange = typeof value === 'number' && value >= min && value <= max;
  if (value === undefined || value === word || isInRange) return undefined;
  return rangeRule(unit, [min, max]) + (word ? `, or ${word}` : '');
}

export function hasWrongParameter(catalog: FilterCatalog, filter: FilterParts): boolean {
  const { fields } = formOf(catalog, filter);
  return fields.some((field) => problemOf(field, filter.parameters[field.path]));
}

/** Says what keeps these filters from being run, if anything does. */
export function filtersProblem(catalog: FilterCatalog, filters: FilterParts[]): string | null {
  if (filters.length === 0) return 'Choose at least one filter.';
  const isWrong = filters.some((filter) => hasWrongParameter(catalog, filter));
  return isWrong ? 'A parameter is wrong.' : null;
}

export function unusedFilter({ presets }: FilterCatalog, used: string[]): FilterParts {
  const preset = presets.find(({ name }) => !used.includes(name)) ?? presets[0];
  return { name: preset.name, parameters: {} };
}

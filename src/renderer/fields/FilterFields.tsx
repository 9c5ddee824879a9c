import type { ReactElement, ReactNode } from 'react';
import type { FilterCatalog } from '@shared/api';
import { rangeRule, type FieldInfo } from '@shared/fields';
import { splitFilter, type FilterParts } from '@shared/filterText';
import { NumberField } from './NumberField';

/** The parameters of a family, or of a preset's family with the preset's values as defaults. */
function parametersOf({ presets, families }: FilterCatalog, name: string): FieldInfo[] {
  const base = splitFilter(presets.find((preset) => preset.name === name)?.filter ?? name);
  const fields = families.find((family) => family.name === base.name)?.parameters ?? [];
  return fields.map((field) =>
    field.path in base.parameters
      ? { ...field, default: Number(base.parameters[field.path]) }
      : field,
  );
}

function problemOf(field: FieldInfo, value: number | string | undefined): string | undefined {
  const isRight =
    value === undefined || (typeof value === 'number' && value >= field.min && value <= field.max);
  return isRight ? undefined : rangeRule(field.unit, [field.min, field.max]);
}

export function hasWrongParameter(
  catalog: FilterCatalog,
  { name, parameters }: FilterParts,
): boolean {
  return parametersOf(catalog, name).some((field) => problemOf(field, parameters[field.path]));
}

export function unusedFilter({ presets }: FilterCatalog, used: string[]): FilterParts {
  return {
    name: (presets.find(({ name }) => !used.includes(name)) ?? presets[0]).name,
    parameters: {},
  };
}

interface FilterFieldsProps {
  catalog: FilterCatalog;
  filter: FilterParts;
  onChange: (filter: FilterParts) => void;
  /** Beside the choice of filter. */
  children?: ReactNode;
}

export function FilterFields({
  catalog,
  filter,
  onChange,
  children,
}: FilterFieldsProps): ReactElement {
  const setParameter = (key: string, value: number | string | undefined): void => {
    const others = Object.entries(filter.parameters).filter(([each]) => each !== key);
    onChange({
      ...filter,
      parameters: Object.fromEntries(value === undefined ? others : [...others, [key, value]]),
    });
  };
  const groups = { 'The study’s cases': catalog.presets, Families: catalog.families };
  return (
    <div className="filter-fields">
      <div className="filter-choice">
        <select
          className="field"
          aria-label="Filter"
          value={filter.name}
          onChange={(event) => onChange({ name: event.target.value, parameters: {} })}
        >
          {Object.entries(groups).map(([label, choices]) => (
            <optgroup key={label} label={label}>
              {choices.map(({ name, description }) => (
                <option key={name} value={name}>
                  {name}: {description}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
        {children}
      </div>
      {parametersOf(catalog, filter.name).map((field) => (
        <NumberField
          key={field.path}
          field={field}
          value={filter.parameters[field.path]}
          problem={problemOf(field, filter.parameters[field.path])}
          onChange={(value) => setParameter(field.path, value)}
        />
      ))}
    </div>
  );
}

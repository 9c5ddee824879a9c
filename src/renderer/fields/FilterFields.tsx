import { SlidersHorizontal, Plus } from 'lucide-react';
import { useState, useId, type ReactElement, type ReactNode } from 'react';
import type { FilterCatalog } from '@shared/api';
import type { ChoiceInfo } from '@shared/fields';
import type { FilterParts } from '@shared/filterText';
import { IconButton, RemoveButton } from '../ui/buttons';
import { filterGroups, formOf, problemOf, withParameter, unusedFilter } from './filterForm';
import { NumberField } from './NumberField';

interface FilterFieldsProps {
  catalog: FilterCatalog;
  filter: FilterParts;
  onChange: (filter: FilterParts) => void;
  /** If it is set, the parameters are hidden until they are asked for, or one is given. */
  isFolding?: boolean;
  /** These go beside the choice of filter. */
  children?: ReactNode;
}

export function FilterFields(props: FilterFieldsProps): ReactElement {
  const { catalog, filter, onChange, isFolding, children } = props;
  const [isUnfolded, setIsUnfolded] = useState(!isFolding);
  const isOpen = isUnfolded || Object.keys(filter.parameters).length > 0;
  return (
    <div className="filter-fields">
      <div className="filter-choice">
        <select
          className="field"
          aria-label="Filter"
          value={filter.name}
          onChange={(event) => onChange({ name: event.target.value, parameters: {} })}
        >
          {filterGroups(catalog).map(({ title, members }) => (
            <optgroup key={title} label={title}>
              {members.map(({ name, description }) => (
                <option key={name} value={name}>
                  {name}: {description}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
        {isFolding && (
          <IconButton
            icon={SlidersHorizontal}
            label={`Parameters of ${filter.name}`}
            isPressed={isOpen}
            onClick={() => setIsUnfolded(!isOpen)}
          />
        )}
        {children}
      </div>
      {isOpen && <Parameters {...props} />}
    </div>
  );
}

function Parameters({ catalog, filter, onChange }: FilterFieldsProps): ReactElement {
  const { choices, fields } = formOf(catalog, filter);
  return (
    <>
      {choices.map((choice) => (
        <ChoiceField
          key={choice.path}
          choice={choice}
          value={filter.parameters[choice.path]}
          onChange={(word) => onChange(withParameter(catalog, filter, choice.path, word))}
        />
      ))}
      {fields.map((field) => (
        <NumberField
          key={field.path}
          field={field}
          value={filter.parameters[field.path]}
          problem={problemOf(field, filter.parameters[field.path])}
          onChange={(value) => onChange(withParameter(catalog, filter, field.path, value))}
        />
      ))}
    </>
  );
}

interface ChoiceFieldProps {
  choice: ChoiceInfo;
  value: number | string | undefined;
  /** It is called with undefined when the default is chosen. */
  onChange: (word: string | undefined) => void;
}

/** Chooses a parameter from a few words. It is laid out like the number fields around it. */
function ChoiceField({ choice, value, onChange }: ChoiceFieldProps): ReactElement {
  const id = useId();
  const word = value ?? choice.default;
  return (
    <div className="number-field">
      <label htmlFor={id}>
        {choice.description} <code>{choice.path}</code>
      </label>
      <select
        id={id}
        className="field"
        value={word}
        onChange={({ target }) =>
          onChange(target.value === choice.default ? undefined : target.value)
        }
      >
        {choice.words.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
      <span />
      <span className={word === choice.default ? 'muted' : 'changed'}>
        default {choice.default}
      </span>
    </div>
  );
}

interface FilterListProps {
  catalog: FilterCatalog;
  filters: FilterParts[];
  onChange: (filters: FilterParts[]) => void;
  isFolding?: boolean;
}

export function FilterList({
  catalog,
  filters,
  onChange,
  isFolding,
}: FilterListProps): ReactElement {
  const names = filters.map(({ name }) => name);
  return (
    <div
      role="group"
      aria-label="Filter list"
      className={isFolding ? 'folding-filters' : undefined}
    >
      {filters.map((filter, index) => (
        <FilterFields
          key={index}
          catalog={catalog}
          filter={filter}
          isFolding={isFolding}
          onChange={(changed) => onChange(filters.with(index, changed))}
        >
          <RemoveButton
            subject={filter.name}
            onRemove={() => onChange(filters.toSpliced(index, 1))}
          />
        </FilterFields>
      ))}
      <button
        type="button"
        className="button add-filter"
        onClick={() => onChange([...filters, unusedFilter(catalog, names)])}
      >
        <Plus size={14} aria-hidden />
        Add filter
      </button>
    </div>
  );
}

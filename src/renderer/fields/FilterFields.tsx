import { SlidersHorizontal } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { FilterCatalog } from '@shared/api';
import type { FilterParts } from '@shared/filterText';
import { IconButton } from '../ui/IconButton';
import { ChoiceField } from './ChoiceField';
import { filterGroups, formOf, problemOf, withParameter } from './filterForm';
import { NumberField } from './NumberField';

interface FilterFieldsProps {
  catalog: FilterCatalog;
  filter: FilterParts;
  onChange: (filter: FilterParts) => void;
  /** The parameters are then out of sight until they are asked for, or one is given. */
  isFolding?: boolean;
  /** Beside the choice of filter. */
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

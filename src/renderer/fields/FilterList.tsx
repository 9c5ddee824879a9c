import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { FilterCatalog } from '@shared/api';
import type { FilterParts } from '@shared/filterText';
import { RemoveButton } from '../ui/RemoveButton';
import { FilterFields } from './FilterFields';
import { unusedFilter } from './filterForm';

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

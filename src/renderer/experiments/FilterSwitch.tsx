import type { ReactElement } from 'react';
import { Segmented } from '../ui/Segmented';

interface FilterSwitchProps {
  filters: string[];
  index: number;
  onChoose: (index: number) => void;
}

/** Names that are longer than this in all go into a menu. */
const MAX_CHARACTERS = 44;

export function FilterSwitch({ filters, index, onChoose }: FilterSwitchProps): ReactElement {
  if (filters.join('').length <= MAX_CHARACTERS) {
    const choices = Object.fromEntries(filters.entries());
    return (
      <Segmented
        label="Filter"
        choices={choices}
        value={String(index)}
        onChoose={(key) => onChoose(Number(key))}
      />
    );
  }
  return (
    <select
      className="field"
      aria-label="Filter"
      value={index}
      onChange={(event) => onChoose(event.target.selectedIndex)}
    >
      {filters.map((filter, each) => (
        <option key={each} value={each}>
          {filter}
        </option>
      ))}
    </select>
  );
}

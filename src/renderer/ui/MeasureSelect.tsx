import type { ReactElement } from 'react';
import { MEASURE_LABELS, MEASURE_NAMES } from '@shared/view/measureTable';
import type { MeasureName } from '@shared/run/summary';

interface MeasureSelectProps {
  value: MeasureName;
  onChoose: (measure: MeasureName) => void;
}

export function MeasureSelect({ value, onChoose }: MeasureSelectProps): ReactElement {
  return (
    <select
      className="field"
      aria-label="Measure"
      value={value}
      onChange={(event) => onChoose(event.target.value as MeasureName)}
    >
      {MEASURE_NAMES.map((name) => (
        <option key={name} value={name}>
          {MEASURE_LABELS[name]}
        </option>
      ))}
    </select>
  );
}

import type { ReactElement } from 'react';
import type { MeasureName } from '@shared/run/summary';
import { MEASURE_LABELS } from '@shared/view/measureTable';

interface MeasureSelectProps<Name extends MeasureName> {
  /** A run has all the measures, and an experiment only the study's ten. */
  names: readonly Name[];
  value: Name;
  onChoose: (measure: Name) => void;
  labelOf?: (measure: Name) => string;
}

export function MeasureSelect<Name extends MeasureName>({
  names,
  value,
  onChoose,
  labelOf = (name) => MEASURE_LABELS[name],
}: MeasureSelectProps<Name>): ReactElement {
  return (
    <select
      className="field"
      aria-label="Measure"
      value={value}
      onChange={(event) => onChoose(event.target.value as Name)}
    >
      {names.map((name) => (
        <option key={name} value={name}>
          {labelOf(name)}
        </option>
      ))}
    </select>
  );
}

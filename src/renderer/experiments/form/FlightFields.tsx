import type { ReactElement } from 'react';
import { NumberInput } from '../../ui/NumberInput';
import type { ExperimentDraft, FlightChoice } from './experimentDraft';

interface FlightFieldsProps {
  flights: FlightChoice[];
  draft: ExperimentDraft;
  onChange: (changes: Partial<ExperimentDraft>) => void;
}

export function FlightFields({ flights, draft, onChange }: FlightFieldsProps): ReactElement {
  return (
    <>
      <label htmlFor="experiment-flight">Flight</label>
      <div className="flight-fields">
        <select
          id="experiment-flight"
          className="field"
          value={draft.flight.name}
          onChange={({ target }) => onChange({ flight: flights[target.selectedIndex] })}
        >
          {flights.map(({ name, title }) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
        <label htmlFor="experiment-until">until</label>
        <NumberInput
          id="experiment-until"
          placeholder="its end"
          value={draft.untilS}
          onChange={(untilS) => onChange({ untilS })}
        />
        <span className="muted">s</span>
      </div>
    </>
  );
}

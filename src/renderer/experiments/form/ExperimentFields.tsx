import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton, RemoveButton } from '../../ui/buttons';
import { NumberInput } from '../../ui/NumberInput';
import type { EffectiveParameters } from '../sweep/sweepParameters';
import type { AxisDraft, ExperimentDraft, FlightChoice } from './experimentDraft';

interface AxisFieldsProps {
  axes: AxisDraft[];
  parameters: EffectiveParameters;
  onChange: (axes: AxisDraft[]) => void;
}

/** The fields for the one or two parameters that a sweep varies, each with its values. */
export function AxisFields({ axes, parameters, onChange }: AxisFieldsProps): ReactElement {
  const groups = { 'Of the filter': parameters.ofFilter, 'Of the flight': parameters.ofFlight };
  const row = (axis: AxisDraft, index: number): ReactElement => {
    const change = (changes: Partial<AxisDraft>): void =>
      onChange(axes.with(index, { ...axis, ...changes }));
    const chosen = Object.values(groups)
      .flat()
      .find(({ path }) => path === axis.name);
    return (
      <div key={index} className="axis-fields">
        <select
          className="field"
          aria-label={`Parameter ${index + 1}`}
          value={axis.name}
          onChange={(event) => change({ name: event.target.value })}
        >
          {!chosen && <option value={axis.name}>{axis.name || 'Choose a parameter'}</option>}
          {Object.entries(groups).map(([title, members]) => (
            <optgroup key={title} label={title}>
              {members.map(({ path, description }) => (
                <option key={path} value={path}>
                  {path}: {description}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
        <input
          className="field"
          aria-label={`Values of parameter ${index + 1}`}
          placeholder={chosen ? `A, B, C from ${chosen.accepts}` : 'A, B, C'}
          spellCheck={false}
          value={axis.values}
          onChange={(event) => change({ values: event.target.value })}
        />
        <span className="muted">{chosen?.unit}</span>
        {axes.length === 1 ? (
          <IconButton
            icon={Plus}
            label="Vary a second parameter"
            onClick={() => onChange([axis, { name: '', values: '' }])}
          />
        ) : (
          <RemoveButton
            subject={`parameter ${index + 1}`}
            onRemove={() => onChange(axes.toSpliced(index, 1))}
          />
        )}
      </div>
    );
  };
  return <div>{axes.map(row)}</div>;
}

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

import { useId, type ReactElement } from 'react';

interface SegmentedProps<Value extends string> {
  label: string;
  choices: Partial<Record<Value, string>>;
  /** No button is pressed if this is null. */
  value: Value | null;
  onChoose: (value: Value) => void;
}

export function Segmented<Value extends string>(props: SegmentedProps<Value>): ReactElement {
  const { label, choices, value, onChoose } = props;
  return (
    <div className="segmented" role="group" aria-label={label}>
      {(Object.keys(choices) as Value[]).map((choice) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => onChoose(choice)}
        >
          {choices[choice]}
        </button>
      ))}
    </div>
  );
}

interface RadioGroupProps<Value extends string> {
  legend: string;
  choices: Partial<Record<Value, string>>;
  value: Value;
  onChoose: (value: Value) => void;
}

export function RadioGroup<Value extends string>(props: RadioGroupProps<Value>): ReactElement {
  const { legend, choices, value, onChoose } = props;
  const name = useId();
  return (
    <fieldset className="choices">
      <legend>{legend}</legend>
      {(Object.keys(choices) as Value[]).map((choice) => (
        <label key={choice}>
          <input
            type="radio"
            name={name}
            checked={choice === value}
            onChange={() => onChoose(choice)}
          />
          {choices[choice]}
        </label>
      ))}
    </fieldset>
  );
}

/** Removes the item if the list has it, and otherwise appends it. */
export function toggled<Item>(items: readonly Item[], item: Item): Item[] {
  return items.includes(item) ? items.filter((each) => each !== item) : [...items, item];
}

import { useId, type ReactElement } from 'react';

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

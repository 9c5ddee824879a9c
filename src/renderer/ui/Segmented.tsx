import type { ReactElement } from 'react';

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

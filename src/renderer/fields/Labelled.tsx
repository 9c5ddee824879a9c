import './fields.css';
import type { ReactElement, ReactNode } from 'react';

interface LabelledProps {
  label: string;
  /** It marks a value that Pelorus had to assume. */
  isInDoubt?: boolean;
  children: ReactNode;
}

/** Shows one control under its label. */
export function Labelled({ label, isInDoubt, children }: LabelledProps): ReactElement {
  return (
    <label className={isInDoubt ? 'labelled assumed' : 'labelled'}>
      <span>{label}</span>
      {children}
    </label>
  );
}

interface SelectProps<Value extends string> extends Omit<LabelledProps, 'children'> {
  choices: readonly (readonly [value: Value, text: string])[];
  value: Value;
  onChange: (value: Value) => void;
}

export function LabelledSelect<Value extends string>(props: SelectProps<Value>): ReactElement {
  const { choices, value, onChange, ...labelled } = props;
  return (
    <Labelled {...labelled}>
      <select
        className="field"
        aria-label={labelled.label}
        value={value}
        onChange={({ target }) => onChange(target.value as Value)}
      >
        {choices.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

interface TextProps extends Omit<LabelledProps, 'children'> {
  value: string;
  placeholder?: string;
  isWrong?: boolean;
  onChange: (text: string) => void;
}

export function LabelledText({
  value,
  placeholder,
  isWrong,
  onChange,
  ...labelled
}: TextProps): ReactElement {
  return (
    <Labelled {...labelled}>
      <input
        className="field"
        spellCheck={false}
        autoComplete="off"
        placeholder={placeholder}
        aria-invalid={isWrong}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </Labelled>
  );
}

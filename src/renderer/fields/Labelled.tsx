import './fields.css';
import { useId, type ReactElement, type ReactNode } from 'react';
import { LIMITS } from '@shared/limits';

interface LabelledProps {
  label: string;
  /** It marks a value that Pelorus had to assume. */
  isAssumed?: boolean;
  children: ReactNode;
}

/** Shows one control under its label. */
export function Labelled({ label, isAssumed, children }: LabelledProps): ReactElement {
  return (
    <label className={isAssumed ? 'labelled assumed' : 'labelled'}>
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

interface NameFieldProps {
  value: string;
  onChange: (name: string) => void;
  placeholder?: string;
}

/** This row of a form takes the name of the run, experiment or solution that the form makes. */
export function NameField({
  value,
  onChange,
  placeholder = 'Optional',
}: NameFieldProps): ReactElement {
  const id = useId();
  return (
    <>
      <label htmlFor={id}>Name</label>
      <input
        id={id}
        className="field"
        placeholder={placeholder}
        maxLength={LIMITS.nameLength}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </>
  );
}

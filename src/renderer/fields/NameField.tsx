import { useId, type ReactElement } from 'react';
import { LIMITS } from '@shared/limits';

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

import { useId, type ReactElement } from 'react';
import { LIMITS } from '@shared/limits';

interface NameFieldProps {
  value: string;
  onChange: (name: string) => void;
  placeholder?: string;
}

/** A row of a form, for the name of what it will make. */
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

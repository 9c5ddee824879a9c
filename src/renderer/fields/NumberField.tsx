import './fields.css';
import { useId, type ReactElement } from 'react';
import { NumberInput, type TypedNumber } from '../ui/NumberInput';
import { refusalOf } from '../ui/typedNumber';
import type { FormField } from './filterForm';

interface NumberFieldProps {
  field: FormField;
  value: TypedNumber;
  problem: string | undefined;
  onChange: (value: TypedNumber) => void;
}

/**
 * Shows a number of a schema with its meaning, name, unit and default. Left empty, it takes the
 * default.
 */
export function NumberField({ field, value, problem, onChange }: NumberFieldProps): ReactElement {
  const id = useId();
  const isChanged = field.default !== null && value !== undefined && value !== field.default;
  return (
    <div className="number-field">
      <label htmlFor={id}>
        {field.description} <code>{field.path.split('.').at(-1)}</code>
      </label>
      <NumberInput
        id={id}
        value={value}
        max={field.max}
        placeholder={String(field.default ?? '')}
        aria-invalid={problem !== undefined}
        aria-describedby={`${id}-hint`}
        onChange={onChange}
      />
      <span className="muted">{field.unit}</span>
      <span className={isChanged ? 'changed' : 'muted'}>
        {field.default !== null && `default ${field.default}`}
        {field.word && field.word !== field.default && `; takes “${field.word}”`}
      </span>
      {problem && (
        <p id={`${id}-hint`} className="problem">
          {refusalOf(value, problem)}
        </p>
      )}
    </div>
  );
}

import { useState, type InputHTMLAttributes, type ReactElement } from 'react';
import { numberOrText } from '@shared/numbers';

/** Text that is not a number stays as it is, for a schema to refuse. Undefined is an empty field. */
export type TypedNumber = number | string | undefined;

interface NumberInputProps extends Omit<
  InputHTMLAttributes<HTMLInputElement>,
  'value' | 'onChange'
> {
  value: TypedNumber;
  onChange: (value: TypedNumber) => void;
}

/** Keeps what is being typed, such as "1." or "1e", although it is not yet the number's own form. */
export function NumberInput({ value, onChange, ...attributes }: NumberInputProps): ReactElement {
  const [draft, setDraft] = useState<string | null>(null);
  return (
    <input
      className="field number"
      inputMode="decimal"
      spellCheck={false}
      autoComplete="off"
      {...attributes}
      value={draft ?? value ?? ''}
      onChange={({ target: { value: text } }) => {
        setDraft(text);
        onChange(text.trim() === '' ? undefined : numberOrText(text.replace('−', '-')));
      }}
      onBlur={() => setDraft(null)}
    />
  );
}

import {
  useRef,
  useState,
  type InputHTMLAttributes,
  type KeyboardEvent,
  type ReactElement,
} from 'react';
import { readTypedNumber, type TypedNumber } from './typedNumber';

export type { TypedNumber };

interface NumberInputProps extends Omit<
  InputHTMLAttributes<HTMLInputElement>,
  'value' | 'onChange' | 'max'
> {
  value: TypedNumber;
  /** The end of its range, which can tell what a comma means. */
  max?: number;
  onChange: (value: TypedNumber) => void;
}

/**
 * A number of a form. The form hears of all that is typed, right or wrong, so it never acts on the
 * start of a number. Esc restores the value that the field had. For a number that takes effect by
 * itself, see `useEntry`.
 */
export function NumberInput(props: NumberInputProps): ReactElement {
  const { value, max, onChange, ...attributes } = props;
  // What is being typed, such as "1." or "1e", is not yet the number's own form.
  const [typed, setTyped] = useState<string | null>(null);
  const before = useRef(value);

  const onType = (text: string): void => {
    if (typed === null) before.current = value;
    setTyped(text);
    onChange(readTypedNumber(text, max));
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    if (event.key === 'Escape' && typed !== null) {
      // This press is spent, so the dialog stays.
      event.preventDefault();
      onChange(before.current);
    }
    setTyped(null);
    // Leaving gives the keys back to the window. A dialog keeps them anyway.
    if (!event.currentTarget.closest('dialog')) event.currentTarget.blur();
  };
  return (
    <input
      className="field number"
      inputMode="decimal"
      spellCheck={false}
      autoComplete="off"
      {...attributes}
      value={typed ?? value ?? ''}
      onChange={({ target }) => onType(target.value)}
      onKeyDown={onKeyDown}
      onBlur={() => setTyped(null)}
    />
  );
}

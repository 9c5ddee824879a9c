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
  /**
   * The largest allowed value resolves an ambiguous comma: with a `max` of 90, "1,500" can only
   * mean 1.5.
   */
  max?: number;
  onChange: (value: TypedNumber) => void;
}

/**
 * Takes a number in a form. The form gets all that is typed, valid or not, so it never acts on the
 * first digits alone. Esc restores the value that the field had. For a number that takes effect by
 * itself, see `useEntry`.
 */
export function NumberInput(props: NumberInputProps): ReactElement {
  const { value, max, onChange, ...attributes } = props;
  // What is being typed, such as "1." or "1e", must not be replaced by the parsed number.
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
      // This Esc only restores the number, and must not close the dialog too.
      event.preventDefault();
      onChange(before.current);
    }
    setTyped(null);
    // Outside a dialog, the window's keys work again once the field has lost the focus.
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

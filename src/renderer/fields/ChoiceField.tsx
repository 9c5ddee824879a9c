import { useId, type ReactElement } from 'react';
import type { ChoiceInfo } from '@shared/fields';

interface ChoiceFieldProps {
  choice: ChoiceInfo;
  value: number | string | undefined;
  /** Gets undefined for the default. */
  onChange: (word: string | undefined) => void;
}

/** One of a few words, in line with the numbers around it. */
export function ChoiceField({ choice, value, onChange }: ChoiceFieldProps): ReactElement {
  const id = useId();
  const word = value ?? choice.default;
  return (
    <div className="number-field">
      <label htmlFor={id}>
        {choice.description} <code>{choice.path}</code>
      </label>
      <select
        id={id}
        className="field"
        value={word}
        onChange={({ target }) =>
          onChange(target.value === choice.default ? undefined : target.value)
        }
      >
        {choice.words.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
      <span />
      <span className={word === choice.default ? 'muted' : 'changed'}>
        default {choice.default}
      </span>
    </div>
  );
}

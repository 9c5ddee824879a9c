import { useEffect, useState, type InputHTMLAttributes } from 'react';
import { flushSync } from 'react-dom';

/**
 * Leaving a field restores its value. The reason why the entry was refused is shown for this long.
 */
const REFUSAL_MS = 8000;

interface Entry {
  input: InputHTMLAttributes<HTMLInputElement>;
  /** It says why the last entry was refused. */
  refusal: string | null;
}

/**
 * Drives a field that takes effect with no Save button. Its text is taken when it is complete: on
 * Enter, or when the field is left. Esc restores it. `take` gives the reason if it refuses the text,
 * or else null.
 */
export function useEntry(shown: string, take: (text: string) => string | null): Entry {
  const [typed, setTyped] = useState<string | null>(null);
  const [refusal, setRefusal] = useState<string | null>(null);
  useEffect(() => {
    if (refusal === null || typed !== null) return undefined;
    const timer = setTimeout(() => setRefusal(null), REFUSAL_MS);
    return () => clearTimeout(timer);
  }, [refusal, typed]);

  const input: Entry['input'] = {
    value: typed ?? shown,
    spellCheck: false,
    autoComplete: 'off',
    'aria-invalid': typed !== null && refusal !== null,
    onFocus: ({ target }) => {
      if (typed === null) target.select();
      setRefusal(null);
    },
    onChange: ({ target }) => {
      setTyped(target.value);
      setRefusal(null);
    },
    onKeyDown: ({ key, currentTarget: field }) => {
      if (key !== 'Enter' && key !== 'Escape') return;
      const reason = key === 'Enter' && typed !== null ? take(typed) : null;
      // The text must be gone before the field is left, which would take it.
      flushSync(() => {
        setRefusal(reason);
        if (reason === null) setTyped(null);
      });
      if (reason === null) field.blur();
    },
    onBlur: ({ target }) => {
      // A field stays the active element while the user only looks at another window.
      if (typed === null || document.activeElement === target) return;
      setRefusal(take(typed));
      setTyped(null);
    },
  };
  return { input, refusal };
}

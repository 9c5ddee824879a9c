import { useState, useEffect } from 'react';
import { isSameData } from '@shared/sameData';

interface DraftState<Fields> {
  draft: Fields;
  change: (changes: Partial<Fields>) => void;
  /** It is false again once every field is back at its first value. */
  hasChanges: boolean;
}

/**
 * Holds what is typed and chosen in a dialog. Give `hasChanges` to the dialog, which then asks
 * before it closes.
 */
export function useDraft<Fields extends object>(makeFirst: () => Fields): DraftState<Fields> {
  const [first] = useState(makeFirst);
  const [draft, setDraft] = useState(first);
  return {
    draft,
    change: (changes) => setDraft((latest) => ({ ...latest, ...changes })),
    hasChanges: !isSameData(draft, first),
  };
}

let dialogsWithChanges = 0;

export function hasUnsavedChanges(): boolean {
  return dialogsWithChanges > 0;
}

/**
 * The browser asks before it reloads, leaves or closes the page, until the returned function is
 * called.
 */
export function askBeforeLeaving(): () => void {
  const ask = (event: BeforeUnloadEvent): void => event.preventDefault();
  window.addEventListener('beforeunload', ask);
  return () => window.removeEventListener('beforeunload', ask);
}

export function useUnsavedChanges(hasChanges: boolean): void {
  useEffect(() => {
    if (!hasChanges) return undefined;
    const stopAsking = askBeforeLeaving();
    dialogsWithChanges++;
    return () => {
      stopAsking();
      dialogsWithChanges--;
    };
  }, [hasChanges]);
}

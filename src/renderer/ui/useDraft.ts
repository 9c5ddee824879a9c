import { useState } from 'react';
import { isSameData } from '@shared/sameData';

interface DraftState<Fields> {
  draft: Fields;
  change: (changes: Partial<Fields>) => void;
  /** False again once every field is back at its first value. */
  hasChanges: boolean;
}

/** What is typed and chosen in a dialog. Give `hasChanges` to the dialog, which then asks before it closes. */
export function useDraft<Fields extends object>(makeFirst: () => Fields): DraftState<Fields> {
  const [first] = useState(makeFirst);
  const [draft, setDraft] = useState(first);
  return {
    draft,
    change: (changes) => setDraft((latest) => ({ ...latest, ...changes })),
    hasChanges: !isSameData(draft, first),
  };
}

import { useState } from 'react';
import { messageOf } from '@shared/errors';
import type { Annotations } from '@shared/run/annotations';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';

/** Saves from a dialog. If that fails the dialog stays, with what was typed. */
export function useAnnotate(id: number): {
  problem: string | null;
  save: (changes: Partial<Annotations>, onSaved?: () => void) => void;
} {
  const [problem, setProblem] = useState<string | null>(null);
  return {
    problem,
    save(changes, onSaved) {
      api
        .annotateRun(id, changes)
        .then(closeDialog)
        .then(onSaved, (error: unknown) => setProblem(messageOf(error)));
    },
  };
}

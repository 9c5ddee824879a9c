import { dismissNotice, showFailure, showNotice, type Notice } from '../state/notices';

export interface Deletion {
  restore: () => Promise<unknown>;
}

/** A notice's Undo and Ctrl Z restore what was deleted in this window. The latest is last. */
let deletions: Deletion[] = [];
let offer: Notice | undefined;

export function forgetDeletions(forgotten: readonly Deletion[]): void {
  deletions = deletions.filter((each) => !forgotten.includes(each));
  if (offer) dismissNotice(offer);
}

/** A restoration that fails does not keep the others from coming back. */
export async function undo(undone: readonly Deletion[]): Promise<void> {
  forgetDeletions(undone);
  for (const { restore } of undone.toReversed()) await restore().catch(showFailure);
}

export function undoLatest(): void {
  void undo(deletions.slice(-1));
}

/** Shows a notice whose Undo brings back all that its text names. */
export function offerUndo(text: string, named: readonly Deletion[]): Notice {
  deletions = [...new Set([...deletions, ...named])];
  offer = { text, action: { label: 'Undo', perform: () => void undo(named) } };
  showNotice(offer);
  return offer;
}

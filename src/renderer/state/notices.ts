import { create } from 'zustand';
import { messageOf } from '@shared/errors';

export interface Notice {
  /** It is shown in bold before the text, and is a job's title, for example. */
  subject?: string;
  text: string;
  isFailure?: boolean;
  /** A lasting notice does not time out, but stays until the next one replaces it. */
  isLasting?: boolean;
  /** It is shown as a button, such as Undo. Pressing it dismisses the notice. */
  action?: { label: string; perform: () => void };
}

interface Notices {
  /** This is the response to what the user did last. */
  notice: Notice | null;
  /**
   * These tell of background events, oldest first. They are kept apart so that none displaces an
   * Undo.
   */
  announcements: Notice[];
}

const MAX_ANNOUNCEMENTS = 3;

export const useNotice = create<Notices>(() => ({ notice: null, announcements: [] }));

export function showNotice(notice: Notice | null): void {
  useNotice.setState({ notice });
}

export function showFailure(error: unknown): void {
  showNotice({ text: messageOf(error), isFailure: true });
}

export function announce(added: Notice): void {
  useNotice.setState(({ announcements }) => {
    const isFull = announcements.length >= MAX_ANNOUNCEMENTS;
    const dropped = announcements.find(({ isFailure }) => !isFailure) ?? announcements[0];
    const kept = isFull ? announcements.filter((each) => each !== dropped) : announcements;
    return { announcements: [...kept, added] };
  });
}

export function dismissNotice(dismissed: Notice): void {
  useNotice.setState(({ notice, announcements }) => ({
    notice: notice === dismissed ? null : notice,
    announcements: announcements.filter((each) => each !== dismissed),
  }));
}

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

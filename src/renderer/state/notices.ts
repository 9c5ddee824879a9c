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
  /** These tell of background events, oldest first. They are kept apart so that none displaces an Undo. */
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

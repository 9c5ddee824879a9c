import { create } from 'zustand';
import { messageOf } from '@shared/errors';

export interface Notice {
  text: string;
  isFailure?: boolean;
  /** It stays until the next one. */
  isLasting?: boolean;
  undo?: () => void;
}

export const useNotice = create<{ notice: Notice | null }>(() => ({ notice: null }));

export function showNotice(notice: Notice | null): void {
  useNotice.setState({ notice });
}

export function showFailure(error: unknown): void {
  showNotice({ text: messageOf(error), isFailure: true });
}

import { useEffect, useEffectEvent, useRef, type RefObject } from 'react';

function isTopmost(dialog: HTMLDialogElement): boolean {
  return [...document.querySelectorAll('dialog:modal')].at(-1) === dialog;
}

/**
 * Keeps a <dialog> modal for as long as it is mounted, and leaves it to `onEscape` to close it.
 * The key itself is caught, because Chromium lets a page refuse only one `cancel` event in a row.
 */
export function useModal(onEscape: () => void): RefObject<HTMLDialogElement | null> {
  const ref = useRef<HTMLDialogElement>(null);
  const escape = useEffectEvent(onEscape);
  useEffect(() => {
    const dialog = ref.current;
    if (!dialog) return undefined;
    const opener = document.activeElement;
    const listening = new AbortController();
    const { signal } = listening;

    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape' || event.defaultPrevented || !isTopmost(dialog)) return;
      event.preventDefault();
      if (!event.repeat && !event.isComposing) escape();
    };
    // A browser has other ways to close a dialog, such as a phone's back gesture.
    const onClose = (): void => {
      if (dialog.open) return;
      dialog.showModal();
      escape();
    };
    // The focus falls to the body when a control is removed or disabled, so the document listens.
    document.addEventListener('keydown', onKeyDown, { signal });
    dialog.addEventListener('close', onClose, { signal });
    dialog.showModal();
    return () => {
      listening.abort();
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return ref;
}

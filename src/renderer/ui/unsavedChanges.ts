import { useEffect } from 'react';

let dialogsWithChanges = 0;

export function hasUnsavedChanges(): boolean {
  return dialogsWithChanges > 0;
}

/** The browser asks before it reloads, leaves or closes the page, until the returned function is called. */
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

import { useEffect } from 'react';

let dialogsWithChanges = 0;

export function hasUnsavedChanges(): boolean {
  return dialogsWithChanges > 0;
}

/** While there are changes, the browser asks before it reloads, leaves or closes the page. */
export function useUnsavedChanges(hasChanges: boolean): void {
  useEffect(() => {
    if (!hasChanges) return undefined;
    const ask = (event: BeforeUnloadEvent): void => event.preventDefault();
    window.addEventListener('beforeunload', ask);
    dialogsWithChanges++;
    return () => {
      window.removeEventListener('beforeunload', ask);
      dialogsWithChanges--;
    };
  }, [hasChanges]);
}

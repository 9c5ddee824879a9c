/**
 * A dialog whose job goes on in the background is hidden but stays mounted, in case the job fails.
 */
import { create } from 'zustand';
import { closeAllDialogs, useDialog, type OpenDialog } from '../state/dialogs';

interface HiddenForm {
  jobId: number;
  /** Its dialogs were mounted under this React key. */
  key: string;
  /** The dialogs that led to the form come first, and the form is last. */
  stack: OpenDialog[];
  /** The form holds enough work that a reload should ask first. */
  hasLongDraft: boolean;
}

interface HiddenForms {
  hidden: HiddenForm[];
  /** The visible dialogs are mounted under this React key. */
  shownKey: string;
}

export const useHiddenForms = create<HiddenForms>(() => ({
  hidden: [],
  shownKey: crypto.randomUUID(),
}));

const { getState, setState } = useHiddenForms;

export function hasHiddenForm(jobId: number): boolean {
  return getState().hidden.some((form) => form.jobId === jobId);
}

export function hideForm(jobId: number, hasLongDraft: boolean): void {
  const { dialog, beneath } = useDialog.getState();
  if (!dialog) return;
  const { hidden, shownKey: key } = getState();
  const form = { jobId, key, stack: [...beneath, dialog], hasLongDraft };
  setState({ hidden: [...hidden, form], shownKey: crypto.randomUUID() });
  closeAllDialogs();
}

export function discardForm(jobId: number): void {
  setState(({ hidden }) => ({ hidden: hidden.filter((form) => form.jobId !== jobId) }));
}

export function restoreForm(jobId: number): void {
  const form = getState().hidden.find((each) => each.jobId === jobId);
  if (!form || useDialog.getState().dialog) return;
  discardForm(jobId);
  setState({ shownKey: form.key });
  useDialog.setState({ dialog: form.stack.at(-1), beneath: form.stack.slice(0, -1) });
}

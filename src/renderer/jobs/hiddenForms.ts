/** The dialogs whose jobs go on in the background. They stay mounted, in case the job fails. */
import { create } from 'zustand';
import { closeAllDialogs, useDialog, type OpenDialog } from '../state/dialogs';

interface HiddenForm {
  jobId: number;
  /** The React key under which its dialogs were mounted. */
  key: string;
  /** The form, after the dialogs that led to it. */
  stack: OpenDialog[];
  /** The form holds enough work that a reload should ask first. */
  hasLongDraft: boolean;
}

interface HiddenForms {
  hidden: HiddenForm[];
  /** The React key of the dialogs that are in sight. */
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

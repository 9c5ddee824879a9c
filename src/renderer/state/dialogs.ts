import { create } from 'zustand';
import type { RepairReport } from '@shared/api';
import type { ExperimentKind, ExperimentSummary } from '@shared/experiments/experiment';
import type { TrackReport } from '@shared/fileReport';
import type { RunSummary } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import type { Conditions } from '../fields/conditions';
import { hasUnsavedChanges } from '../ui/unsavedChanges';

/** What the scenario editor starts from. Without a scenario, the first built-in one. */
export interface EditorStart {
  scenario?: string | Scenario;
  filters?: string[];
  seed?: number;
  name?: string;
  /** The title of the part to show first. */
  section?: string;
}

export interface TrackStart {
  file: File;
  /** As it reads with no options. */
  report: TrackReport;
  sky?: SkySettings;
}

export interface PlannerStart {
  sky?: SkySettings;
  route?: Scenario;
  /** Those to fly with. */
  filters?: string[];
  /** Takes the time that is chosen for `route` back to the dialog that gave it. */
  onDeparture?: (planned: Conditions) => void;
}

export type OpenDialog =
  | ({ kind: 'track' } & TrackStart)
  | ({ kind: 'plan-sky' } & PlannerStart)
  | { kind: 'new-run' | 'solve' | 'settings' | 'keys' | 'trash' | 'repair' }
  | { kind: 'repair-report'; report: RepairReport }
  | { kind: 'export' | 'details' | 'add-filter' | 'overlay'; run: RunSummary }
  | { kind: 'bookmark'; run: RunSummary; timeS: number }
  | { kind: 'new-experiment'; start: ExperimentKind }
  | { kind: 'export-experiment'; experiment: ExperimentSummary }
  | { kind: 'delete-experiment'; experiment: Pick<ExperimentSummary, 'id' | 'name'> }
  | { kind: 'editor'; start: EditorStart };

interface Dialogs {
  /** The dialog that is on the screen. */
  dialog: OpenDialog | null;
  /** Those that led to it, the first one first. They stay mounted, and so keep their drafts. */
  beneath: OpenDialog[];
}

export const useDialog = create<Dialogs>(() => ({ dialog: null, beneath: [] }));

/** A dialog that is open stays, so that a menu command cannot throw away what was typed in it. */
export function openDialog(dialog: OpenDialog): void {
  useDialog.setState((state) => ({ dialog: state.dialog ?? dialog }));
}

/** The open dialog leads to another, and comes back as it was when that one is closed. */
export function openDialogOver(next: OpenDialog): void {
  const { dialog, beneath } = useDialog.getState();
  if (dialog?.kind === next.kind) return;
  useDialog.setState({ dialog: next, beneath: dialog ? [...beneath, dialog] : [] });
}

/** The open dialog gives way to another. If it has changes, it waits beneath that one. */
export function replaceDialog(next: OpenDialog): void {
  if (hasUnsavedChanges()) openDialogOver(next);
  else useDialog.setState({ dialog: next });
}

/** Goes back to the dialog that led to this one, if any did. */
export function closeDialog(): void {
  useDialog.setState(({ beneath }) => ({
    dialog: beneath.at(-1) ?? null,
    beneath: beneath.slice(0, -1),
  }));
}

/** For when the work is done that the dialogs led up to. */
export function closeAllDialogs(): void {
  useDialog.setState({ dialog: null, beneath: [] });
}

/** After a turn of the event loop with none, so that the last one has left the page. */
export async function whenNoDialog(): Promise<void> {
  while (useDialog.getState().dialog) {
    await new Promise<void>((resolve) => {
      const stop = useDialog.subscribe(() => {
        stop();
        setTimeout(resolve);
      });
    });
  }
}

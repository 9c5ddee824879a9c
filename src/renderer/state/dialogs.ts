import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { RepairReport } from '@shared/api';
import type { ExperimentKind, ExperimentSummary } from '@shared/experiments/experiment';
import type { TrackReport } from '@shared/fileReport';
import type { RunSummary } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import { hasUnsavedChanges } from '../ui/useDraft';
import { showFailure } from './notices';

/** The scenario editor starts from this. If it has no scenario, the first built-in one is used. */
export interface EditorStart {
  scenario?: string | Scenario;
  filters?: string[];
  seed?: number;
  name?: string;
  /** This is the title of the section to show first. */
  section?: string;
}

export interface TrackStart {
  file: File;
  /** This is how the file reads before the user has corrected anything. */
  report: TrackReport;
  sky?: SkySettings;
}

/**
 * The planner hands these conditions of a flight back to the dialog that opened it. What is empty or
 * missing is left as the scenario has it.
 */
export interface Conditions {
  sky?: SkySettings;
  receiver?: string;
  start: string;
  without: string;
  /** Only the planner sets it, so that a flight is flown as it was planned. */
  maskDeg?: number;
}

export interface PlannerStart {
  sky?: SkySettings;
  route?: Scenario;
  /** A flight that is started from the planner runs these filters. */
  filters?: string[];
  /** Takes the time that is chosen for `route` back to the dialog that gave it. */
  onDeparture?: (planned: Conditions) => void;
}

export type OpenDialog =
  | ({ kind: 'track' } & TrackStart)
  | ({ kind: 'add-solution'; run: RunSummary } & TrackStart)
  | { kind: 'rename-solution' | 'remove-solution'; run: RunSummary; name: string }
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
  dialog: OpenDialog | null;
  /** These led to the open dialog, in order. They stay mounted, and so keep their drafts. */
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

/** Closes the whole stack, once the job that its dialogs prepared is done. */
export function closeAllDialogs(): void {
  useDialog.setState({ dialog: null, beneath: [] });
}

/**
 * Resolves once no dialog is open. It waits a turn of the event loop, so that the last has
 * unmounted.
 */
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

/**
 * Loads what a dialog needs from the service, and gives null until it comes. A failure closes the
 * dialog.
 */
export function useLoaded<Data>(load: () => Promise<Data>): Data | null {
  const [data, setData] = useState<Data | null>(null);
  const [loading] = useState(load);
  useEffect(() => {
    loading.then(setData, (error: unknown) => {
      closeDialog();
      showFailure(error);
    });
  }, [loading]);
  return data;
}

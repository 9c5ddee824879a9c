import { create } from 'zustand';
import type { ExperimentKind, ExperimentSummary } from '@shared/experiments/experiment';
import type { TrackReport } from '@shared/fileReport';
import type { RunSummary } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';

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
}

export type OpenDialog =
  | ({ kind: 'track' } & TrackStart)
  | ({ kind: 'plan-sky' } & PlannerStart)
  | { kind: 'new-run' | 'solve' | 'settings' | 'keys' | 'trash' }
  | { kind: 'export' | 'details' | 'add-filter' | 'overlay'; run: RunSummary }
  | { kind: 'bookmark'; run: RunSummary; timeS: number }
  | { kind: 'new-experiment'; start: ExperimentKind }
  | { kind: 'delete-experiment'; experiment: ExperimentSummary }
  | { kind: 'editor'; start: EditorStart };

export const useDialog = create<{ dialog: OpenDialog | null }>(() => ({ dialog: null }));

/** A dialog that is open stays, so that a menu command cannot throw away what was typed in it. */
export function openDialog(dialog: OpenDialog): void {
  useDialog.setState((state) => ({ dialog: state.dialog ?? dialog }));
}

export function closeDialog(): void {
  useDialog.setState({ dialog: null });
}

/** One dialog hands over to another. */
export function replaceDialog(dialog: OpenDialog): void {
  useDialog.setState({ dialog });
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

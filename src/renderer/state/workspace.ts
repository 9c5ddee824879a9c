import { create } from 'zustand';
import type { Job } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { Replay } from './replay';

export type OpenDialog = { kind: 'new-run' } | { kind: 'export' | 'delete'; run: RunSummary };

interface Workspace {
  /** Null until the first answer. */
  runs: RunSummary[] | null;
  selectedId: number | null;
  /** Stays on the previous run while the selected one loads. */
  replay: Replay | null;
  replayFailure: string | null;
  jobs: Partial<Record<number, Job>>;
  dialog: OpenDialog | null;
  notice: string | null;
}

export const useWorkspace = create<Workspace>(() => ({
  runs: null,
  selectedId: null,
  replay: null,
  replayFailure: null,
  jobs: {},
  dialog: null,
  notice: null,
}));

const { getState, setState } = useWorkspace;

export function showNotice(notice: string | null): void {
  setState({ notice });
}

export function showFailure(error: unknown): void {
  showNotice(messageOf(error));
}

export function openDialog(dialog: OpenDialog): void {
  setState((workspace) => ({ dialog: workspace.dialog ?? dialog }));
}

export function closeDialog(): void {
  setState({ dialog: null });
}

/** The answer that starts a job can arrive after the event that ends it. */
export function noteJob(job: Job): void {
  const { jobs } = getState();
  if ((jobs[job.id]?.status ?? 'running') === 'running')
    setState({ jobs: { ...jobs, [job.id]: job } });
}

let latestRefresh = 0;

/** Reads the list again, and opens the newest run if the selected one is gone. */
export async function refreshRuns(): Promise<void> {
  const refresh = ++latestRefresh;
  const runs = await api.listRuns();
  if (refresh !== latestRefresh) return;
  setState({ runs });
  if (!runs.some(({ id }) => id === getState().selectedId)) await selectRun(runs.at(0));
}

export async function selectRun(summary: RunSummary | undefined): Promise<void> {
  getState().replay?.playhead.pause();
  if (!summary) {
    setState({ selectedId: null, replay: null, replayFailure: null });
    return;
  }
  setState({ selectedId: summary.id, replayFailure: null });
  if (getState().replay?.id === summary.id) return;

  const isStillSelected = (): boolean => getState().selectedId === summary.id;
  try {
    const run = await api.loadRun(summary.id);
    if (isStillSelected()) setState({ replay: new Replay(summary, run) });
  } catch (error) {
    if (isStillSelected()) setState({ replay: null, replayFailure: messageOf(error) });
  }
}

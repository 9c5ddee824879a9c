import { create } from 'zustand';
import type { ArchiveHealth } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { showFailure } from './notices';
import { Replay, type ReplayParts } from './replay';
import { setView, showScreen } from './view';

interface Workspace {
  /** Null until the first answer. */
  runs: RunSummary[] | null;
  trash: RunSummary[];
  health: ArchiveHealth | null;
  listFailure: string | null;
  selectedId: number | null;
  /** Stays on the previous run while the selected one loads. */
  replay: Replay | null;
  replayFailure: string | null;
}

export const useWorkspace = create<Workspace>(() => ({
  runs: null,
  trash: [],
  health: null,
  listFailure: null,
  selectedId: null,
  replay: null,
  replayFailure: null,
}));

const { getState, setState } = useWorkspace;

/** The replay's run as the archive has it now, with its latest name and bookmarks, but perhaps no phases. */
export function summaryOf(replay: Replay, runs = getState().runs): RunSummary {
  return runs?.find(({ id }) => id === replay.id) ?? replay.parts.open.summary;
}

export function changeReplay(changes: Partial<ReplayParts>): void {
  setState(({ replay }) => ({ replay: replay && new Replay({ ...replay.parts, ...changes }) }));
}

let latestRefresh = 0;

/** Reads the list again, and keeps the replay in step with it. */
export async function refreshRuns(): Promise<void> {
  const refresh = ++latestRefresh;
  try {
    const [runs, trash] = await Promise.all([api.listRuns(), api.listTrash()]);
    if (refresh !== latestRefresh) return;
    setState({ runs, trash, listFailure: null });
    // Asked for apart, as the list need not wait for it.
    api.health().then((health) => setState({ health }), showFailure);
    // The address keeps the selection through a reload.
    const wantedId = getState().selectedId ?? Number(location.hash.slice(1));
    await selectRun(runs.find(({ id }) => id === wantedId) ?? runs.at(0));
  } catch (error) {
    setState({ listFailure: messageOf(error) });
  }
}

let loading: RunSummary | undefined;

export async function selectRun(summary: RunSummary | undefined): Promise<void> {
  const { replay, selectedId } = getState();
  const isSame = (other: RunSummary | undefined): boolean =>
    other?.id === summary?.id && other?.solutions.length === summary?.solutions.length;
  if (summary?.id !== selectedId) {
    replay?.playhead.pause();
    // A refresh that is under way may not have this run yet, and must not move off it.
    if (summary && !getState().runs?.some(({ id }) => id === summary.id)) void refreshRuns();
  }
  history.replaceState(null, '', summary ? `#${summary.id}` : '/');
  setState({
    selectedId: summary?.id ?? null,
    replayFailure: null,
    replay: summary ? replay : null,
  });
  if (!summary || isSame(replay?.parts.open.summary) || isSame(loading)) return;

  loading = summary;
  try {
    const open = await api.loadRun(summary.id);
    if (getState().selectedId !== summary.id) return;
    if (getState().replay?.id === summary.id) {
      changeReplay({ open });
    } else {
      setView({ timeRange: null, whatIf: null });
      setState(({ replay: before }) => ({ replay: Replay.of(open, before) }));
    }
  } catch (error) {
    if (getState().selectedId === summary.id) {
      setState({ replay: null, replayFailure: messageOf(error) });
    }
  } finally {
    if (loading === summary) loading = undefined;
  }
}

/** Selects a run, and brings it to the front. */
export function showRun(summary: RunSummary): Promise<void> {
  showScreen('runs');
  return selectRun(summary);
}

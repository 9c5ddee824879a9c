import { create } from 'zustand';
import type { ArchiveHealth } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { showFailure } from './notices';
import { Replay, type ReplayParts } from './replay';
import { showScreen } from './view';

interface Workspace {
  /** It is null until the server has first answered. */
  runs: RunSummary[] | null;
  trash: RunSummary[];
  health: ArchiveHealth | null;
  listFailure: string | null;
  selectedId: number | null;
  /** It stays on the previous run while the selected one loads. */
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

/** Gives the listed summary of the open run. It has the latest name and bookmarks, but no phases. */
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
  // The archive's health is asked for separately, as it is needed even when the list fails.
  api.health().then((health) => setState({ health }), showFailure);
  try {
    const [runs, trash] = await Promise.all([api.listRuns(), api.listTrash()]);
    if (refresh !== latestRefresh) return;
    const { selectedId, runs: before } = getState();
    const isSelected = ({ id }: RunSummary): boolean => id === selectedId;
    // A run that was never listed stays selected: it is newer than the list, or does not exist.
    const wasDeleted = before?.some(isSelected) && !runs.some(isSelected);
    setState({ runs, trash, listFailure: null });
    await selectRun(selectedId === null || wasDeleted ? (runs.at(0)?.id ?? null) : selectedId);
  } catch (error) {
    if (refresh === latestRefresh) setState({ listFailure: messageOf(error) });
  }
}

export async function selectRun(id: number | null): Promise<void> {
  const { replay, selectedId } = getState();
  if (id !== selectedId) {
    replay?.playhead.pause();
    setState({ selectedId: id, replayFailure: null, replay: id === null ? null : replay });
  }
  await loadSelectedRun();
}

let loadingId: number | null = null;

/** Loads it unless it is open already, with every solution that the list knows of. */
async function loadSelectedRun(): Promise<void> {
  const { selectedId: id, replay, runs } = getState();
  if (id === null || id === loadingId) return;
  const listedSolutions = runs?.find((run) => run.id === id)?.solutions.length ?? 0;
  if (replay?.id === id && replay.parts.open.summary.solutions.length >= listedSolutions) return;

  loadingId = id;
  try {
    const open = await api.loadRun(id);
    if (getState().selectedId !== id) return;
    if (getState().replay?.id === id) {
      changeReplay({ open });
    } else {
      setState(({ replay: before }) => ({ replay: Replay.of(open, before), replayFailure: null }));
    }
  } catch (error) {
    if (getState().selectedId === id) setState({ replay: null, replayFailure: messageOf(error) });
    return;
  } finally {
    if (loadingId === id) loadingId = null;
  }
  // A filter may have been added while it loaded.
  await loadSelectedRun();
}

/** Selects a run, and brings it to the front. */
export function showRun({ id }: Pick<RunSummary, 'id'>): Promise<void> {
  showScreen('runs');
  return selectRun(id);
}

import { create } from 'zustand';
import type { ArchiveHealth } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { OpenRun, RunSummary } from '@shared/run/summary';
import { isSameData } from '@shared/sameData';
import { api } from '../api/client';
import { announce, showFailure } from './notices';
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
let refreshing: Promise<void> | undefined;

/** Reads the list again, and resolves once the replay is in step with it or with a later one. */
export function refreshRuns(): Promise<void> {
  return (refreshing = readRuns(++latestRefresh));
}

async function readRuns(refresh: number): Promise<void> {
  // The archive's health is asked for separately, as it is needed even when the list fails.
  api.health().then((health) => setState({ health }), showFailure);
  try {
    const [runs, trash] = await Promise.all([api.listRuns(), api.listTrash()]);
    if (refresh !== latestRefresh) {
      await refreshing;
      return;
    }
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

/** Whether a loaded run has other solutions, or another reference, than the list gives for it. */
function isOutOfDate({ summary }: OpenRun, listed: RunSummary | undefined): boolean {
  const essentialsOf = ({ reference, solutions }: RunSummary): unknown => [
    reference,
    solutions.map(({ filter, imported, measures }) => [
      filter,
      imported,
      measures.rssPositionErrorM,
    ]),
  ];
  return listed !== undefined && !isSameData(essentialsOf(summary), essentialsOf(listed));
}

function listedRun(id: number): RunSummary | undefined {
  return getState().runs?.find((run) => run.id === id);
}

const loads = new Map<number, Promise<void>>();

/** Callers that ask for a run while it is loading share that load. */
function loadOnce(id: number): Promise<void> {
  const load = loads.get(id) ?? loadLatest(id).finally(() => loads.delete(id));
  loads.set(id, load);
  return load;
}

/** Loads a run, and loads it again if the list has changed it meanwhile. */
async function loadLatest(id: number): Promise<void> {
  const listedBefore = listedRun(id);
  const open = await api.loadRun(id);
  takeLoaded(open);
  const listed = listedRun(id);
  if (listed !== listedBefore && isOutOfDate(open, listed)) await loadLatest(id);
}

/** Opens a run that has loaded if it is the selected one, and otherwise renews any copy on show. */
function takeLoaded(open: OpenRun): void {
  const { selectedId, replay } = getState();
  const { id } = open.summary;
  if (id === selectedId && id !== replay?.id) {
    setState({ replay: Replay.of(open, replay), replayFailure: null });
  } else if (replay?.openRuns.some(({ summary }) => summary.id === id)) {
    const renewed = replay.withNewer(open);
    setState({ replay: renewed });
    if (renewed.parts.overlays.length < replay.parts.overlays.length) {
      announce({ text: `An overlaid solution has been removed from run ${id}.` });
    }
  }
}

/** Loads the selected run unless it is open, and loads again each run on show that has changed. */
async function loadSelectedRun(): Promise<void> {
  const { selectedId, replay } = getState();
  if (selectedId === null) return;
  const changedIds = (open: OpenRun): number[] =>
    isOutOfDate(open, listedRun(open.summary.id)) ? [open.summary.id] : [];
  const ids = replay?.id === selectedId ? replay.openRuns.flatMap(changedIds) : [selectedId];
  const load = (id: number): Promise<void> =>
    loadOnce(id).catch((error: unknown) => {
      // An overlay that cannot be loaded again stays as it was.
      if (getState().selectedId === id) setState({ replay: null, replayFailure: messageOf(error) });
    });
  await Promise.all(ids.map(load));
}

/** Selects a run, and brings it to the front. */
export function showRun({ id }: Pick<RunSummary, 'id'>): Promise<void> {
  showScreen('runs');
  return selectRun(id);
}

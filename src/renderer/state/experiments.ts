import { create } from 'zustand';
import { messageOf } from '@shared/errors';
import type { Experiment, ExperimentSummary } from '@shared/experiments/experiment';
import { api } from '../api/client';
import { announce, showFailure } from './notices';
import { showScreen, useView } from './view';

interface Experiments {
  /** Until the screen has been shown, its code is not loaded and no experiment is fetched. */
  hasBeenShown: boolean;
  /** It is null until the server has first answered. */
  list: ExperimentSummary[] | null;
  selectedId: number | null;
  /** This is the selected experiment, once it has loaded. */
  open: Experiment | null;
  failure: string | null;
}

export const useExperiments = create<Experiments>(() => ({
  hasBeenShown: false,
  list: null,
  selectedId: null,
  open: null,
  failure: null,
}));

const { getState, setState } = useExperiments;

useView.subscribe(({ screen }) => {
  if (screen !== 'experiments' || getState().hasBeenShown) return;
  setState({ hasBeenShown: true });
  void refreshExperiments();
});

// An id that a wrong address gave is dropped when the screen is left, so that E does not return to it.
useView.subscribe(({ screen }, before) => {
  const { list, selectedId, failure } = getState();
  if (screen === before.screen || screen === 'experiments' || !list || !failure) return;
  if (!list.some(({ id }) => id === selectedId)) void selectExperiment(list.at(0)?.id ?? null);
});

/** The user is not told that an experiment has gone if it was this window that deleted it. */
let deletedId: number | undefined;

export function deleteExperiment(id: number): void {
  deletedId = id;
  api.deleteExperiment(id).catch(showFailure);
}

let latestRefresh = 0;

export async function refreshExperiments(): Promise<void> {
  const refresh = ++latestRefresh;
  try {
    const list = await api.listExperiments();
    if (refresh !== latestRefresh) return;
    const { selectedId, list: before } = getState();
    const isSelected = ({ id }: ExperimentSummary): boolean => id === selectedId;
    // An experiment that was never listed stays selected: it is newer than the list, or does not exist.
    const wasDeleted = before?.some(isSelected) && !list.some(isSelected);
    if (wasDeleted && selectedId !== deletedId) {
      announce({ text: `Experiment ${selectedId} is no longer in the archive.` });
    }
    setState({ list });
    await selectExperiment(
      selectedId === null || wasDeleted ? (list.at(0)?.id ?? null) : selectedId,
    );
  } catch (error) {
    setState({ failure: messageOf(error) });
  }
}

export async function selectExperiment(id: number | null): Promise<void> {
  const { selectedId, open, failure } = getState();
  if (id === selectedId && (open || !failure)) return;
  setState({ selectedId: id, open: null, failure: null });
  if (id === null) return;
  try {
    const loaded = await api.loadExperiment(id);
    if (getState().selectedId === id) setState({ open: loaded });
  } catch (error) {
    if (getState().selectedId === id) setState({ failure: messageOf(error) });
  }
}

/** Selects an experiment, and brings it to the front. */
export function showExperiment({ id }: Pick<ExperimentSummary, 'id'>): void {
  void selectExperiment(id);
  showScreen('experiments');
}

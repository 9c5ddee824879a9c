import type { StoreApi } from 'zustand';
import { API_ROOT, type MenuCommand, type ServerEvent } from '@shared/api';
import { openOfferedFiles } from '../files/openFiles';
import { failServerJobs, forgetServerJobs, loadServerJobs, noteJob } from '../jobs/jobs';
import { openDialog } from '../state/dialogs';
import { refreshExperiments, useExperiments } from '../state/experiments';
import { announce, dismissNotice, showFailure, showNotice, type Notice } from '../state/notices';
import { showScreen, useView } from '../state/view';
import { refreshRuns, summaryOf, useWorkspace } from '../state/workspace';

const STOPPED: Notice = {
  text: 'Pelorus has stopped. Start it again, and open the new address that it prints.',
  isFailure: true,
};

/** The menu's command may arrive while the run is loading, as when that command opened the window. */
function exportOpenRun(): void {
  const { runs, selectedId, replay, listFailure, replayFailure } = useWorkspace.getState();
  const isLoading = (!runs || selectedId !== null) && !listFailure && !replayFailure;
  if (replay?.id === selectedId) openDialog({ kind: 'export', run: summaryOf(replay) });
  else if (isLoading) afterNextChange(useWorkspace, exportOpenRun);
  else showNotice({ text: 'Open a run first.' });
}

function exportOpenExperiment(): void {
  const { list, selectedId, open, failure } = useExperiments.getState();
  const isLoading = (!list || selectedId !== null) && !failure;
  if (open) openDialog({ kind: 'export-experiment', experiment: open });
  else if (isLoading) afterNextChange(useExperiments, exportOpenExperiment);
  else showNotice({ text: 'Open an experiment first.' });
}

function afterNextChange(store: Pick<StoreApi<unknown>, 'subscribe'>, act: () => void): void {
  const stop = store.subscribe(() => {
    stop();
    queueMicrotask(act);
  });
}

function obey(command: MenuCommand): void {
  if (command === 'edit-scenario') openDialog({ kind: 'editor', start: {} });
  else if (command === 'new-experiment') openDialog({ kind: command, start: 'montecarlo' });
  else if (command === 'experiments') showScreen(command);
  else if (command !== 'export') openDialog({ kind: command });
  else if (useView.getState().screen === 'runs') exportOpenRun();
  else exportOpenExperiment();
}

function refreshArchive(): void {
  void refreshRuns();
  if (useExperiments.getState().hasBeenShown) void refreshExperiments();
}

/** Keeps the workspace in step with the service. Its first event makes the page list the runs. */
export function connectToServer(): void {
  const source = new EventSource(`${API_ROOT}/events`);
  let isLost = false;
  source.onopen = () => {
    if (isLost) forgetServerJobs();
    isLost = false;
    dismissNotice(STOPPED);
    loadServerJobs().catch(showFailure);
  };
  source.onerror = () => {
    // The browser tries again every few seconds.
    if (isLost) return;
    isLost = true;
    announce(STOPPED);
    failServerJobs();
  };
  source.onmessage = ({ data }: MessageEvent<string>) => {
    const event = JSON.parse(data) as ServerEvent;
    if (event.type === 'archive-changed') refreshArchive();
    else if (event.type === 'job') noteJob(event.job);
    else if (event.type === 'files-offered') void openOfferedFiles();
    else obey(event.command);
  };
  // The command line may have changed the archive while the user was away.
  window.addEventListener('focus', () => {
    if (source.readyState === EventSource.OPEN) refreshArchive();
  });
}

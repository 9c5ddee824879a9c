import { API_ROOT, type MenuCommand, type ServerEvent } from '@shared/api';
import { openOfferedFiles } from '../files/openFiles';
import { noteJob, refreshJobs } from '../jobs/useJob';
import { openDialog } from './dialogs';
import { refreshExperiments, useExperiments } from './experiments';
import { showFailure, showNotice } from './notices';
import { showScreen } from './view';
import { refreshRuns, summaryOf, useWorkspace } from './workspace';

function obey(command: MenuCommand): void {
  const { replay } = useWorkspace.getState();
  if (command === 'edit-scenario') openDialog({ kind: 'editor', start: {} });
  else if (command === 'new-experiment') openDialog({ kind: command, start: 'montecarlo' });
  else if (command === 'experiments') showScreen(command);
  else if (command !== 'export') openDialog({ kind: command });
  else if (replay) openDialog({ kind: 'export', run: summaryOf(replay) });
}

function refreshArchive(): void {
  void refreshRuns();
  if (useExperiments.getState().hasBeenShown) void refreshExperiments();
}

/** Keeps the workspace in step with the service. Its first event makes the page list the runs. */
export function connectToServer(): void {
  const source = new EventSource(`${API_ROOT}/events`);
  source.onopen = () => {
    showNotice(null);
    refreshJobs();
  };
  source.onerror = () =>
    showFailure('Pelorus has stopped. Start it again, and open the new address that it prints.');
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

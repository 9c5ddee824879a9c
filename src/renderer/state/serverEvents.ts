import { API_ROOT, type MenuCommand, type ServerEvent } from '@shared/api';
import { openOfferedFiles } from '../files/openFiles';
import { failServerJobs, forgetServerJobs, loadServerJobs, noteJob } from '../jobs/jobs';
import { openDialog } from './dialogs';
import { refreshExperiments, useExperiments } from './experiments';
import { announce, dismissNotice, showFailure, type Notice } from './notices';
import { showScreen, useView } from './view';
import { refreshRuns, summaryOf, useWorkspace } from './workspace';

const STOPPED: Notice = {
  text: 'Pelorus has stopped. Start it again, and open the new address that it prints.',
  isFailure: true,
};

function exportWhatIsShown(): void {
  const { replay } = useWorkspace.getState();
  const experiment = useExperiments.getState().open;
  if (useView.getState().screen === 'runs') {
    if (replay) openDialog({ kind: 'export', run: summaryOf(replay) });
  } else if (experiment) {
    openDialog({ kind: 'export-experiment', experiment });
  }
}

function obey(command: MenuCommand): void {
  if (command === 'edit-scenario') openDialog({ kind: 'editor', start: {} });
  else if (command === 'new-experiment') openDialog({ kind: command, start: 'montecarlo' });
  else if (command === 'experiments') showScreen(command);
  else if (command === 'export') exportWhatIsShown();
  else openDialog({ kind: command });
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

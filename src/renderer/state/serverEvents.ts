import { API_ROOT, type MenuCommand, type ServerEvent } from '@shared/api';
import {
  noteJob,
  refreshRuns,
  openDialog,
  showFailure,
  showNotice,
  useWorkspace,
} from './workspace';

const MENU_ACTIONS: Record<MenuCommand, () => void> = {
  'new-run': () => openDialog({ kind: 'new-run' }),
  'export-csv': () => {
    const { replay } = useWorkspace.getState();
    if (replay) openDialog({ kind: 'export', run: replay.summary });
  },
};

function refresh(): void {
  refreshRuns().catch(showFailure);
}

/** Keeps the workspace in step with the service. Its first event makes the page list the runs. */
export function connectToServer(): void {
  const source = new EventSource(`${API_ROOT}/events`);
  source.onopen = () => showNotice(null);
  source.onerror = () => {
    showNotice('Pelorus has stopped. Start it again, and open the new address that it prints.');
  };
  source.onmessage = ({ data }: MessageEvent<string>) => {
    const event = JSON.parse(data) as ServerEvent;
    if (event.type === 'runs-changed') refresh();
    else if (event.type === 'job') noteJob(event.job);
    else MENU_ACTIONS[event.command]();
  };
  // The command line may have changed the archive while the user was away.
  window.addEventListener('focus', () => {
    if (source.readyState === EventSource.OPEN) refresh();
  });
}

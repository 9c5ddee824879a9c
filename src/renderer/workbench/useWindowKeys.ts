import { chooseAndOpenFiles } from '../files/openFiles';
import { toggleJobs } from '../jobs/JobsPopover';
import { useKey } from '../keys/useKey';
import { undoLatest } from '../runs/undo';
import { openDialog } from '../state/dialogs';
import { setPreferences } from '../state/preferences';
import { setView, showScreen, useView } from '../state/view';
import { isDarkTheme } from '../ui/palette';
import { toggleGlobe } from './globeVisibility';

export function toggleTheme(): void {
  void setPreferences({ theme: isDarkTheme() ? 'light' : 'dark' });
}

function toggleMaximized(): void {
  const panel = document.activeElement?.closest('.panel') ?? document.querySelector('.panel:hover');
  setView(({ maximized }) => ({
    maximized: maximized === null ? (panel?.ariaLabel ?? null) : null,
  }));
}

export function useWindowKeys(): void {
  useKey('globe', toggleGlobe);
  useKey('theme', toggleTheme);
  useKey('maximize', toggleMaximized);
  useKey('restore', () => setView({ maximized: null }));
  useKey('compare', () =>
    setView(({ lowerPanel }) => ({ lowerPanel: lowerPanel === 'plots' ? 'compare' : 'plots' })),
  );
  useKey('help', () => openDialog({ kind: 'keys' }));
  useKey('newRun', () => openDialog({ kind: 'new-run' }));
  useKey('open', chooseAndOpenFiles);
  useKey('plan', () => openDialog({ kind: 'plan-sky' }));
  useKey('experiments', () =>
    showScreen(useView.getState().screen === 'runs' ? 'experiments' : 'runs'),
  );
  useKey('jobs', toggleJobs);
  useKey('undo', undoLatest);
}

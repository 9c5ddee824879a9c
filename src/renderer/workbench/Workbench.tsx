import './workbench.css';
import { lazy, Suspense, type DragEvent, type ReactElement } from 'react';
import { openFiles, chooseAndOpenFiles } from '../files/openFiles';
import { JobsPopover, toggleJobs } from '../jobs/JobsPopover';
import { useKey } from '../keys/useKey';
import { openDialog } from '../state/dialogs';
import { useExperiments } from '../state/experiments';
import { toggleGlobe } from '../state/globeVisibility';
import { undoLatest } from '../state/notices';
import { toggleTheme } from '../state/preferences';
import { useView, setView, showScreen } from '../state/view';
import { Dialogs } from './Dialogs';
import { NoticeBar } from './NoticeBar';
import { RunsScreen } from './RunsScreen';

const ExperimentsScreen = lazy(async () => ({
  default: (await import('../experiments/ExperimentsScreen')).ExperimentsScreen,
}));

function onDrop(event: DragEvent): void {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  void openFiles([...event.dataTransfer.files]);
}

export function Workbench(): ReactElement {
  const screen = useView((view) => view.screen);
  const hasExperiments = useExperiments((experiments) => experiments.hasBeenShown);
  // The splits read their layouts once, so a reset makes them anew.
  const layoutResets = useView((view) => view.layoutResets);
  useWindowKeys();
  return (
    <main className="workbench" onDragOver={(event) => event.preventDefault()} onDrop={onDrop}>
      {screen === 'runs' && <RunsScreen key={layoutResets} />}
      <Suspense>{hasExperiments && <ExperimentsScreen key={layoutResets} />}</Suspense>
      <JobsPopover />
      <NoticeBar />
      <Dialogs />
    </main>
  );
}

function toggleMaximized(): void {
  const panel = document.activeElement?.closest('.panel') ?? document.querySelector('.panel:hover');
  setView(({ maximized }) => ({
    maximized: maximized === null ? (panel?.ariaLabel ?? null) : null,
  }));
}

function useWindowKeys(): void {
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

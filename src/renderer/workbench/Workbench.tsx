import './workbench.css';
import { lazy, Suspense, type DragEvent, type ReactElement } from 'react';
import { openFiles } from '../files/openFiles';
import { JobsPopover } from '../jobs/JobsPopover';
import { useExperiments } from '../state/experiments';
import { useView } from '../state/view';
import { Dialogs } from './Dialogs';
import { NoticeBar } from './NoticeBar';
import { RunsScreen } from './RunsScreen';
import { useWindowKeys } from './useWindowKeys';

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

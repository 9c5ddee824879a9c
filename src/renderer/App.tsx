import './App.css';
import type { ReactElement } from 'react';
import { ReplayView } from './ReplayView';
import { DeleteDialog } from './runs/DeleteDialog';
import { ExportDialog } from './runs/ExportDialog';
import { NewRunDialog } from './runs/NewRunDialog';
import { RunsPanel } from './runs/RunsPanel';
import { openDialog, useWorkspace } from './state/workspace';
import { NoticeBar } from './NoticeBar';
import { Placeholder } from './ui/Placeholder';

export function App(): ReactElement {
  const dialog = useWorkspace((workspace) => workspace.dialog);
  return (
    <div className="app">
      <RunsPanel />
      <main className="stage">
        <Stage />
      </main>
      <NoticeBar />
      {dialog?.kind === 'new-run' && <NewRunDialog />}
      {dialog?.kind === 'export' && <ExportDialog run={dialog.run} />}
      {dialog?.kind === 'delete' && <DeleteDialog run={dialog.run} />}
    </div>
  );
}

function Stage(): ReactElement {
  const { runs, replay, replayFailure } = useWorkspace();
  if (replayFailure) {
    return <Placeholder title="This run could not be opened">{replayFailure}</Placeholder>;
  }
  if (replay) return <ReplayView replay={replay} />;
  if (runs?.length !== 0) return <Placeholder title="Opening the run…" />;
  return (
    <Placeholder title="The archive is empty">
      <button className="button primary" onClick={() => openDialog({ kind: 'new-run' })}>
        Fly a new run
      </button>
    </Placeholder>
  );
}

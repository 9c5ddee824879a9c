import type { ComponentType, ReactElement } from 'react';
import { Unopened } from '../layout/ArchivePanel';
import { Panel, Placeholder, FailureBoundary } from '../layout/Panel';
import { restoreRun } from '../runs/trash';
import { openDialog } from '../state/dialogs';
import type { ReplayProps } from '../state/replay';
import { useWorkspace } from '../state/workspace';

interface ReplaySlotProps {
  title: string;
  panel: ComponentType<ReplayProps>;
  /** Only the main panel says at length why no run is open. */
  isMain?: boolean;
}

/** Shows a panel of the open run, or a placeholder while there is none. */
export function ReplaySlot({ title, panel: Content, isMain }: ReplaySlotProps): ReactElement {
  const replay = useWorkspace((workspace) => workspace.replay);
  if (!replay) {
    return (
      <Panel title={title}>
        <NoReplay isMain={isMain} />
      </Panel>
    );
  }
  return (
    <FailureBoundary title={title} subject={replay}>
      <Content replay={replay} />
    </FailureBoundary>
  );
}

function NoReplay({ isMain }: { isMain?: boolean }): ReactElement {
  const { runs, selectedId, listFailure, replayFailure } = useWorkspace();
  const failure = listFailure ?? replayFailure;
  const isEmpty = runs?.length === 0 && selectedId === null;
  if (!failure && !isEmpty) return <Placeholder>Loading…</Placeholder>;
  if (!isMain) return <Placeholder>No run is open.</Placeholder>;
  if (failure) return <Failure failure={failure} />;
  return (
    <Placeholder title="The archive is empty">
      <button className="button primary" onClick={() => openDialog({ kind: 'new-run' })}>
        Fly a new run
      </button>
    </Placeholder>
  );
}

function Failure({ failure }: { failure: string }): ReactElement {
  const { runs, trash, health, selectedId, listFailure } = useWorkspace();
  const deleted = trash.find(({ id }) => id === selectedId);
  if (deleted) {
    return (
      <Placeholder title={`Run ${deleted.id} has been deleted`}>
        <button className="button primary" onClick={() => restoreRun(deleted.id)}>
          Restore it
        </button>
      </Placeholder>
    );
  }
  const knownIds = [...(runs ?? []).map(({ id }) => id), ...(health?.damagedRuns ?? [])];
  if (runs && !listFailure && !knownIds.some((id) => id === selectedId)) {
    return (
      <Placeholder title={`There is no run ${selectedId}`}>
        The address names a run that this archive does not hold.
      </Placeholder>
    );
  }
  return <Unopened subject={listFailure ? 'archive' : 'run'} failure={failure} />;
}

import type { ComponentType, ReactElement } from 'react';
import { openDialog } from '../state/dialogs';
import type { ReplayProps } from '../state/replay';
import { useWorkspace } from '../state/workspace';
import { Panel } from '../ui/Panel';
import { Placeholder } from '../ui/Placeholder';
import { FailureBoundary } from './FailureBoundary';

interface ReplaySlotProps {
  title: string;
  panel: ComponentType<ReplayProps>;
  /** The one panel that says at length why there is no run. */
  isMain?: boolean;
}

/** A panel of the open run, or what stands in its place while there is none. */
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
  const { runs, listFailure, replayFailure } = useWorkspace();
  const failure = replayFailure ?? listFailure;
  if (!failure && runs?.length !== 0) return <Placeholder>Loading…</Placeholder>;
  if (!isMain) return <Placeholder>No run is open.</Placeholder>;
  if (failure) return <Placeholder title="The run could not be opened">{failure}</Placeholder>;
  return (
    <Placeholder title="The archive is empty">
      <button className="button primary" onClick={() => openDialog({ kind: 'new-run' })}>
        Fly a new run
      </button>
    </Placeholder>
  );
}

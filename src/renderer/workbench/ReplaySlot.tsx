import { Component, type ComponentType, type ReactElement, type ReactNode } from 'react';
import { messageOf } from '@shared/errors';
import { openDialog } from '../state/dialogs';
import type { Replay, ReplayProps } from '../state/replay';
import { useWorkspace } from '../state/workspace';
import { Panel } from '../ui/Panel';
import { Placeholder } from '../ui/Placeholder';

interface ReplaySlotProps {
  title: string;
  panel: ComponentType<ReplayProps>;
  /** The one panel that says at length why there is no run. */
  isMain?: boolean;
}

/** A panel of the open run, or what stands in its place while there is none. */
export function ReplaySlot({ title, panel: Content, isMain }: ReplaySlotProps): ReactElement {
  const replay = useWorkspace((workspace) => workspace.replay);
  if (!replay)
    return (
      <Panel title={title}>
        <NoReplay isMain={isMain} />
      </Panel>
    );
  return (
    <FailureBoundary title={title} replay={replay}>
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

interface BoundaryProps extends ReplayProps {
  title: string;
  children: ReactNode;
}

interface BoundaryState {
  failure: string | null;
  replay: Replay | null;
}

/** Keeps one panel's fault from blanking the window. The next replay gets a fresh try. */
class FailureBoundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = { failure: null, replay: null };

  static getDerivedStateFromError(error: unknown): Partial<BoundaryState> {
    return { failure: messageOf(error) };
  }

  static getDerivedStateFromProps({ replay }: BoundaryProps, state: BoundaryState): BoundaryState {
    return replay === state.replay ? state : { failure: null, replay };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    return (
      <Panel title={this.props.title}>
        <Placeholder title="This panel failed">{this.state.failure}</Placeholder>
      </Panel>
    );
  }
}

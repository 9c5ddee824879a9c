import { Component, type ReactNode } from 'react';
import { messageOf } from '@shared/errors';
import { Panel } from '../ui/Panel';
import { Placeholder } from '../ui/Placeholder';

interface BoundaryProps {
  title: string;
  /** This is what the panel shows, such as a replay. */
  subject: object;
  children: ReactNode;
}

interface BoundaryState {
  failure: string | null;
  subject: object | null;
}

/** Keeps an exception in one panel from blanking the window. A new subject is rendered afresh. */
export class FailureBoundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = { failure: null, subject: null };

  static getDerivedStateFromError(error: unknown): Partial<BoundaryState> {
    return { failure: messageOf(error) };
  }

  static getDerivedStateFromProps({ subject }: BoundaryProps, state: BoundaryState): BoundaryState {
    return subject === state.subject ? state : { failure: null, subject };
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

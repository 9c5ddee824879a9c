import { Maximize2, Minimize2 } from 'lucide-react';
import { Component, type ReactElement, type ReactNode } from 'react';
import { messageOf } from '@shared/errors';
import { setView, useView } from '../state/view';
import { IconButton } from '../ui/buttons';

interface PanelProps {
  title: string;
  /** It is shown in place of the title. */
  heading?: ReactNode;
  tools?: ReactNode;
  children: ReactNode;
}

export function Panel({ title, heading, tools, children }: PanelProps): ReactElement {
  const isMaximized = useView(({ maximized }) => maximized === title);
  return (
    <section className={isMaximized ? 'panel maximized' : 'panel'} aria-label={title} tabIndex={-1}>
      <header>
        {heading ?? <h2>{title}</h2>}
        {tools}
        <IconButton
          icon={isMaximized ? Minimize2 : Maximize2}
          label={isMaximized ? 'Restore' : 'Maximise'}
          shortcut="M"
          onClick={() => setView({ maximized: isMaximized ? null : title })}
        />
      </header>
      <div className="panel-body">{children}</div>
    </section>
  );
}

interface PlaceholderProps {
  title?: string;
  children?: ReactNode;
}

/** Stands in for content that is missing, loading or failed. */
export function Placeholder({ title, children }: PlaceholderProps): ReactElement {
  return (
    <div className="fill placeholder" role="status">
      {title && <strong>{title}</strong>}
      {children}
    </div>
  );
}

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

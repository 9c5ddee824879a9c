import { Maximize2, Minimize2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { setView, useView } from '../state/view';
import { IconButton } from './IconButton';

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

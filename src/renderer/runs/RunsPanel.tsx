import './runs.css';
import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import iconUrl from '../../../resources/icon.svg';
import { openDialog, useWorkspace } from '../state/workspace';
import { RunItem } from './RunItem';

export function RunsPanel(): ReactElement {
  const runs = useWorkspace((workspace) => workspace.runs);
  const selectedId = useWorkspace((workspace) => workspace.selectedId);
  return (
    <nav className="panel runs" aria-label="Runs">
      <header>
        <img src={iconUrl} alt="" width={20} height={20} />
        <h1>Pelorus</h1>
        <button className="button" onClick={() => openDialog({ kind: 'new-run' })}>
          <Plus size={14} aria-hidden />
          New run
        </button>
      </header>
      <ul>
        {runs?.map((run) => (
          <RunItem key={run.id} run={run} isSelected={run.id === selectedId} />
        ))}
      </ul>
    </nav>
  );
}

import { Download, Pencil, Trash2 } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { LIMITS } from '@shared/limits';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { openDialog, selectRun, showFailure } from '../state/workspace';
import { figures } from '../ui/format';
import { IconButton } from '../ui/IconButton';
import { solutionColor } from '../ui/palette';
import { Swatch } from '../ui/Swatch';

const DATE_FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

interface RunItemProps {
  run: RunSummary;
  isSelected: boolean;
}

export function RunItem({ run, isSelected }: RunItemProps): ReactElement {
  const [isRenaming, setIsRenaming] = useState(false);
  return (
    <li className={isSelected ? 'run selected' : 'run'}>
      {isRenaming && <NameField run={run} onDone={() => setIsRenaming(false)} />}
      <button className="run-opener" aria-current={isSelected} onClick={() => void selectRun(run)}>
        {!isRenaming && <strong>{run.name}</strong>}
        <span className="muted">
          Run {run.id} · seed {run.seed}
        </span>
        <span className="muted">{DATE_FORMAT.format(new Date(run.createdAt))}</span>
        {run.solutions.map(({ filter, measures, divergedAtS }, index) => (
          <span key={filter} className="run-solution" title={filter}>
            <span>
              <Swatch color={solutionColor(index)} />
              {filter}
            </span>
            {divergedAtS === null ? `RSS ${figures(measures.rssPositionErrorM)} m` : 'diverged'}
          </span>
        ))}
      </button>
      {isSelected && (
        <div className="run-actions">
          <IconButton icon={Pencil} label="Rename" onClick={() => setIsRenaming(true)} />
          <IconButton
            icon={Download}
            label="Export CSV"
            onClick={() => openDialog({ kind: 'export', run })}
          />
          <IconButton
            icon={Trash2}
            label="Delete"
            onClick={() => openDialog({ kind: 'delete', run })}
          />
        </div>
      )}
    </li>
  );
}

function NameField({ run, onDone }: { run: RunSummary; onDone: () => void }): ReactElement {
  const save = (name: string): void => {
    if (name.trim() !== '' && name !== run.name) api.renameRun(run.id, name).catch(showFailure);
    onDone();
  };
  const onKeyDown = ({ key, currentTarget: input }: KeyboardEvent<HTMLInputElement>): void => {
    if (key === 'Escape') input.value = run.name;
    if (key === 'Escape' || key === 'Enter') input.blur();
  };
  return (
    <input
      className="field run-name"
      aria-label="Name of the run"
      defaultValue={run.name}
      maxLength={LIMITS.nameLength}
      autoFocus
      onFocus={(event) => event.target.select()}
      onKeyDown={onKeyDown}
      onBlur={(event) => save(event.target.value)}
    />
  );
}

import { Download, Pencil, RotateCw, Trash2 } from 'lucide-react';
import { memo, useEffect, useRef, type ReactElement } from 'react';
import { distance } from '@shared/format';
import type { RunSummary, SolutionSummary } from '@shared/run/summary';
import { solutionColor } from '@shared/series/colors';
import { openDialog } from '../state/dialogs';
import { selectRun } from '../state/workspace';
import { IconButton } from '../ui/IconButton';
import { Swatch } from '../ui/Swatch';
import { runAgain, trashRun } from './runActions';

const DATE_FORMAT = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  hourCycle: 'h23',
});

function outcomeOf({ divergedAtS, measures }: SolutionSummary): string {
  return divergedAtS === null ? `RSS ${distance(measures.rssPositionErrorM ?? NaN)}` : 'diverged';
}

export const RunItem = memo(function RunItem({
  run,
  isSelected,
}: {
  run: RunSummary;
  isSelected: boolean;
}): ReactElement {
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isSelected) item.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);

  return (
    <li ref={item} className={isSelected ? 'run selected' : 'run'}>
      <button className="run-opener" aria-current={isSelected} onClick={() => void selectRun(run)}>
        <strong>{run.name}</strong>
        <span className="muted" title={new Date(run.createdAt).toLocaleString()}>
          Run {run.id} · seed {run.seed} · {DATE_FORMAT.format(new Date(run.createdAt))}
        </span>
        {run.tags.length > 0 && (
          <span className="tags">
            {run.tags.map((tag) => (
              <span key={tag}>{tag}</span>
            ))}
          </span>
        )}
        {run.notes && <span className="run-notes muted">{run.notes}</span>}
        {run.solutions.map((solution, index) => (
          <span key={solution.filter} className="run-solution" title={solution.filter}>
            <span>
              <Swatch color={solutionColor(index)} />
              {solution.filter}
            </span>
            {outcomeOf(solution)}
          </span>
        ))}
      </button>
      {isSelected && (
        <div className="run-actions">
          <IconButton
            icon={Pencil}
            label="Name, tags and notes"
            onClick={() => openDialog({ kind: 'details', run })}
          />
          <IconButton
            icon={RotateCw}
            label="Run again with changes"
            onClick={() => void runAgain(run)}
          />
          <IconButton
            icon={Download}
            label="Export"
            onClick={() => openDialog({ kind: 'export', run })}
          />
          <IconButton icon={Trash2} label="Delete" onClick={() => void trashRun(run)} />
        </div>
      )}
    </li>
  );
});

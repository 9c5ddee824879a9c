import { Download, Pencil, RotateCw, Trash2 } from 'lucide-react';
import { memo, useEffect, useRef, type ReactElement } from 'react';
import { counted, distance } from '@shared/format';
import type { RunSummary, SolutionSummary } from '@shared/run/summary';
import { solutionColor } from '@shared/series/colors';
import { openDialog } from '../state/dialogs';
import { selectRun } from '../state/workspace';
import { IconButton } from '../ui/IconButton';
import { Swatch } from '../ui/Swatch';
import { Timestamp } from '../ui/Timestamp';
import { runAgain, trashRun } from './runActions';

function Outcome({ solution }: { solution: SolutionSummary }): ReactElement {
  const { rssPositionErrorM, maxPositionErrorM } = solution.measures;
  if (solution.divergedAtS !== null) return <span>diverged</span>;
  if (rssPositionErrorM === null || maxPositionErrorM === null) return <span>no fix</span>;
  return (
    <>
      <span>{distance(rssPositionErrorM)}</span> <span>{distance(maxPositionErrorM)}</span>
    </>
  );
}

function SolutionLine({
  solution,
  index,
}: {
  solution: SolutionSummary;
  index: number;
}): ReactElement {
  const { filter, epochsWithoutFix = 0 } = solution;
  return (
    <>
      <span className="run-solution" title={filter}>
        <span>
          <Swatch color={solutionColor(index)} />
          {filter}
        </span>
        <Outcome solution={solution} />
      </span>
      {epochsWithoutFix > 0 && (
        <span className="muted run-gaps">{counted(epochsWithoutFix, 'epoch')} with no fix</span>
      )}
    </>
  );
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
        <span className="muted">
          Run {run.id} · seed {run.seed} · <Timestamp iso={run.createdAt} />
        </span>
        {run.tags.length > 0 && (
          <span className="tags">
            {run.tags.map((tag) => (
              <span key={tag}>{tag}</span>
            ))}
          </span>
        )}
        {run.notes && <span className="run-notes muted">{run.notes}</span>}
        <span className="run-solution muted">
          <span>Position error</span> <span>RSS</span> <span title="On any one axis">Largest</span>
        </span>
        {run.solutions.map((solution, index) => (
          <SolutionLine key={solution.filter} solution={solution} index={index} />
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

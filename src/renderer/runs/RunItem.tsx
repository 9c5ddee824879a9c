import { Download, Pencil, RotateCw, Trash2 } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { counted, distance } from '@shared/format';
import type { RunSummary, SolutionSummary } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { openDialog } from '../state/dialogs';
import { selectRun } from '../state/workspace';
import { IconButton } from '../ui/IconButton';
import { Swatch } from '../ui/Swatch';
import { Timestamp } from '../ui/Timestamp';
import { originOf } from '@shared/view/searchRuns';
import { runAgain, trashRun } from './trash';

interface Figure {
  heading: string;
  meaning?: string;
  readM: (solution: SolutionSummary) => number | null | undefined;
}

const ERRORS: Figure[] = [
  { heading: 'RSS', readM: ({ measures }) => measures.rssPositionErrorM },
  {
    heading: 'Largest',
    meaning: 'On any one axis',
    readM: ({ measures }) => measures.maxPositionErrorM,
  },
];
const SIGMA: Figure = {
  heading: 'RSS σ',
  meaning: 'What the filter claims',
  readM: ({ measures }) => measures.rssPositionSigmaM,
};
const SCATTER: Figure = {
  heading: 'Scatter',
  meaning: 'RMS about its own mean',
  readM: ({ scatterM }) => scatterM,
};

function figuresOf({ truthEpochs, solutions }: RunSummary): { subject: string; figures: Figure[] } {
  if (truthEpochs !== 0) return { subject: 'Position error', figures: ERRORS };
  const isStation = solutions.some(({ scatterM }) => scatterM !== undefined);
  return { subject: 'Position', figures: isStation ? [SCATTER, SIGMA] : [SIGMA] };
}

interface SolutionProps {
  solution: SolutionSummary;
  figures: Figure[];
}

function Outcome({ solution, figures }: SolutionProps): ReactElement | ReactElement[] {
  if (solution.divergedAtS !== null) return <span>diverged</span>;
  const valuesM = figures.map(({ readM }) => readM(solution) ?? NaN);
  if (valuesM.some(Number.isNaN)) return <span>no fix</span>;
  return valuesM.map((valueM, column) => <span key={column}> {distance(valueM)}</span>);
}

function SolutionLine({
  solution,
  figures,
  index,
}: SolutionProps & { index: number }): ReactElement {
  const { filter, epochsWithoutFix = 0 } = solution;
  return (
    <>
      <span className="run-solution" title={filter}>
        <span>
          <Swatch color={solutionColor(index)} />
          {filter}
        </span>
        <Outcome solution={solution} figures={figures} />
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
  const { subject, figures } = figuresOf(run);

  return (
    <li className={isSelected ? 'run selected' : 'run'}>
      <button
        className="run-opener"
        aria-current={isSelected}
        onClick={() => void selectRun(run.id)}
      >
        <strong>{run.name}</strong>
        <span className="muted">
          Run {run.id} · {originOf(run)} · <Timestamp iso={run.createdAt} />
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
          <span>{subject}</span>
          {figures.map(({ heading, meaning }) => (
            <span key={heading} title={meaning}>
              {' '}
              {heading}
            </span>
          ))}
        </span>
        {run.solutions.map((solution, index) => (
          <SolutionLine key={solution.filter} solution={solution} figures={figures} index={index} />
        ))}
      </button>
      {isSelected && (
        <div className="run-actions">
          <IconButton
            icon={Pencil}
            label="Name, tags and notes"
            onClick={() => openDialog({ kind: 'details', run })}
          />
          {run.seed !== null && (
            <IconButton
              icon={RotateCw}
              label="Run again with changes"
              onClick={() => void runAgain(run)}
            />
          )}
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

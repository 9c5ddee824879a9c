import { Download, Pencil, RotateCw, Trash2 } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { counted, distance } from '@shared/format';
import type { RunSummary, SolutionSummary } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { originOf } from '@shared/view/searchRuns';
import { api } from '../api/client';
import { openDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';
import { selectRun } from '../state/workspace';
import { IconButton } from '../ui/buttons';
import { Swatch } from '../ui/legend';
import { Timestamp } from '../ui/Timestamp';
import { trashRun } from './trash';

interface Figure {
  heading: string;
  meaning?: string;
  readM: (solution: SolutionSummary) => number | null | undefined;
}

const ERRORS: Figure[] = [
  { heading: '3-D RMS', readM: ({ measures }) => measures.rssPositionErrorM },
  {
    heading: 'Axis max',
    meaning: 'The largest on any one axis',
    readM: ({ measures }) => measures.maxPositionErrorM,
  },
];
const SIGMA: Figure = {
  heading: '3-D σ',
  meaning: 'The RMS of the σ that the solution states',
  readM: ({ measures }) => measures.rssPositionSigmaM,
};
const SCATTER: Figure = {
  heading: 'Scatter',
  meaning: 'RMS about its own mean',
  readM: ({ scatterM }) => scatterM,
};

function figuresOf(run: RunSummary): { subject: string; figures: Figure[] } {
  const { truthEpochs, reference, solutions } = run;
  if (reference !== undefined) return { subject: `Error from ${reference}`, figures: ERRORS };
  if (truthEpochs !== 0) return { subject: 'Position error', figures: ERRORS };
  const isStation = solutions.some(({ scatterM }) => scatterM !== undefined);
  return { subject: 'Position', figures: isStation ? [SCATTER, SIGMA] : [SIGMA] };
}

interface SolutionProps {
  run: RunSummary;
  solution: SolutionSummary;
  figures: Figure[];
}

function Outcome(props: SolutionProps): ReactElement | ReactElement[] {
  const { run, solution, figures } = props;
  const epochs = solution.imported?.epochs ?? run.epochs;
  if (solution.filter === run.reference) return <span>reference</span>;
  if (solution.divergedAtS !== null) return <span>diverged</span>;
  if (solution.epochsWithoutFix === epochs) return <span>no fix</span>;
  const { rssPositionErrorM, horizontalRmsM } = solution.measures;
  // There is no 3-D error if the solution or the reference has no heights.
  if (rssPositionErrorM === null && typeof horizontalRmsM === 'number') {
    return (
      <span title="The horizontal RMS error, as there are no heights to compare">
        {' '}
        {distance(horizontalRmsM)} horiz.
      </span>
    );
  }
  return figures.map(({ readM }, column) => {
    const valueM = readM(solution) ?? null;
    return <span key={column}> {valueM === null ? '–' : distance(valueM)}</span>;
  });
}

function SolutionLine({ index, ...props }: SolutionProps & { index: number }): ReactElement {
  const { filter, epochsWithoutFix = 0 } = props.solution;
  return (
    <>
      <span className="run-solution" title={filter}>
        <span>
          <Swatch color={solutionColor(index)} />
          {filter}
        </span>
        <Outcome {...props} />
      </span>
      {epochsWithoutFix > 0 && (
        <span className="muted run-gaps">{counted(epochsWithoutFix, 'epoch')} with no fix</span>
      )}
    </>
  );
}

/**
 * Opens the editor on the run's scenario. An imported solution cannot be run again, and is left
 * out.
 */
async function runAgain({ id, name, solutions }: RunSummary): Promise<void> {
  try {
    const { scenario } = (await api.loadRun(id)).run.provenance;
    const filters = solutions.filter(({ imported }) => !imported).map(({ filter }) => filter);
    openDialog({
      kind: 'editor',
      start: { scenario, name, filters: filters.length > 0 ? filters : undefined },
    });
  } catch (error) {
    showFailure(error);
  }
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
          <span title={subject}>{subject}</span>
          {figures.map(({ heading, meaning }) => (
            <span key={heading} title={meaning}>
              {' '}
              {heading}
            </span>
          ))}
        </span>
        {run.solutions.map((solution, index) => (
          <SolutionLine
            key={solution.filter}
            run={run}
            solution={solution}
            figures={figures}
            index={index}
          />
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

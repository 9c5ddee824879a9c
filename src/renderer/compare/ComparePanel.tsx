import './compare.css';
import { FilePlus, Layers, Plus } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { roverOf } from '@shared/run/run';
import { differencePlots } from '@shared/series/statePlots';
import { figureColumns, hasPhases, MEASURE_NAMES, phaseColumns } from '@shared/view/measureTable';
import { referenceLabelOf } from '@shared/view/trajectoryView';
import { api } from '../api/client';
import { chooseSolutionFiles } from '../files/openFiles';
import { ErrorDistribution } from '../plots/ErrorDistribution';
import { LowerPanel } from '../plots/LowerPanel';
import { openDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';
import type { ReplayProps } from '../state/replay';
import { useChoice } from '../state/view';
import { refreshRuns, summaryOf } from '../state/workspace';
import { Segmented } from '../ui/choices';
import { MeasureSelect } from '../ui/MeasureSelect';
import { MeasuresTable } from './MeasuresTable';

const VIEWS = { measures: 'Measures', phases: 'By phase', distribution: 'Distribution' };

/**
 * Shows a table of the solutions, with their differences under it or their distribution beside it.
 */
export function ComparePanel({ replay }: ReplayProps): ReactElement {
  const [chosenView, setView] = useChoice('compareView');
  const [measure, setMeasure] = useChoice('comparedMeasure');
  const plots = useMemo(() => differencePlots(replay), [replay]);
  const summaries = replay.allSolutions.map(({ summary }) => summary);
  const { measures, distribution } = VIEWS;
  const views = hasPhases(summaries) ? VIEWS : { measures, distribution };
  const view = chosenView in views ? chosenView : 'measures';

  const chart = view === 'distribution' && (
    <div className="compare-distribution">
      <MeasuresTable replay={replay} label="Solutions" columns={[]} />
      <ErrorDistribution solutions={replay.solutions} />
    </div>
  );
  return (
    <LowerPanel
      replay={replay}
      plots={plots}
      hint="Show two solutions or more to plot their difference."
      tools={<AddButtons replay={replay} />}
      maxPlots={chart ? 0 : replay.allSolutions.length - 1}
      chart={chart || undefined}
    >
      <div className="compare-bar">
        <Segmented label="Comparison" choices={views} value={view} onChoose={setView} />
        {view === 'phases' && (
          <MeasureSelect names={MEASURE_NAMES} value={measure} onChoose={setMeasure} />
        )}
        <ReferenceSelect key={replay.id} replay={replay} />
      </div>
      {view === 'measures' && (
        <MeasuresTable replay={replay} label="Measures" columns={figureColumns(summaries)} />
      )}
      {view === 'phases' && (
        <MeasuresTable
          replay={replay}
          label="Measures by phase"
          columns={phaseColumns(summaries, measure)}
          hasPhaseColumns
        />
      )}
    </LowerPanel>
  );
}

function AddButtons({ replay }: ReplayProps): ReactElement {
  const open = (kind: 'add-filter' | 'overlay'): void =>
    openDialog({ kind, run: summaryOf(replay) });
  const hasObservations = roverOf(replay.run) !== undefined;
  return (
    <>
      <button
        className="button"
        disabled={!hasObservations}
        title={
          hasObservations
            ? 'Run another filter on the same observations'
            : 'This run has no observations for a filter to run on'
        }
        onClick={() => open('add-filter')}
      >
        <Plus size={14} aria-hidden />
        Add filter
      </button>
      <button
        className="button"
        title="Add another program’s or receiver’s solution: an RTKLIB .pos, or any track with times"
        onClick={() => void chooseSolutionFiles(summaryOf(replay))}
      >
        <FilePlus size={14} aria-hidden />
        Add file
      </button>
      <button
        className="button"
        title="Show solutions of other runs"
        onClick={() => open('overlay')}
      >
        <Layers size={14} aria-hidden />
        Overlay
      </button>
    </>
  );
}

/** No solution's name is empty, so this value stands for the run's own truth. */
const OWN_TRUTH = '';

/**
 * The arrow keys can choose several references in a row. They are stored in turn, so the last wins.
 */
let choosing: Promise<unknown> = Promise.resolve();

/** Says what errors are measured from, and changes it. */
function ReferenceSelect({ replay: { id, run } }: ReplayProps): ReactElement {
  const [pending, setPending] = useState<string | null>(null);
  const truthName = referenceLabelOf({ ...run, referenceSolution: undefined });
  const choose = (name: string): void => {
    setPending(name);
    const request = choosing
      .then(() => api.chooseReference(id, name === OWN_TRUTH ? null : name))
      .catch(showFailure)
      .then(async () => {
        await refreshRuns();
        if (choosing === request) setPending(null);
      });
    choosing = request;
  };
  return (
    <label className="reference-choice">
      {pending !== null && 'Measuring… '}Errors from
      <select
        className="field"
        aria-label="Errors from"
        value={pending ?? run.referenceSolution ?? OWN_TRUTH}
        onChange={({ target }) => choose(target.value)}
      >
        <option value={OWN_TRUTH}>{truthName ?? 'Nothing: the run has no truth'}</option>
        {run.solutions.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

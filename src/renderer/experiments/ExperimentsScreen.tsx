import './experiments.css';
import { useEffect, useRef, type ReactElement } from 'react';
import { EXPERIMENT_TITLES } from '@shared/experiments/experiment';
import { openDialog } from '../state/dialogs';
import { useExperiments } from '../state/experiments';
import { useView } from '../state/view';
import { Panel } from '../ui/Panel';
import { Placeholder } from '../ui/Placeholder';
import { FailureBoundary } from '../workbench/FailureBoundary';
import { Split, type Pane } from '../workbench/Split';
import { ExperimentList } from './ExperimentList';
import { EXPERIMENT_KINDS, KIND_LOOKS } from './kinds';
import { ResultPanel } from './ResultPanel';

export function ExperimentsScreen(): ReactElement {
  const isShown = useView((view) => view.screen === 'experiments');
  const lastFocused = useRef<HTMLElement>(null);
  useEffect(() => {
    if (isShown) lastFocused.current?.focus({ preventScroll: true });
  }, [isShown]);

  const panes: Pane[] = [
    { id: 'experiments', share: 17.5, leastPx: 216, content: <ExperimentList /> },
    { id: 'result', share: 82.5, leastPx: 800, content: <ResultSlot /> },
  ];
  // Only hidden, so that the way back from a trial finds everything as it was left.
  return (
    <div hidden={!isShown} onFocus={({ target }) => (lastFocused.current = target)}>
      <Split orientation="horizontal" panes={panes} />
    </div>
  );
}

function ResultSlot(): ReactElement {
  const { list, open, failure } = useExperiments();
  if (open) {
    return (
      <FailureBoundary title="Result" subject={open}>
        <ResultPanel key={open.id} experiment={open} />
      </FailureBoundary>
    );
  }
  const waiting = list?.length === 0 ? <Invitation /> : <Placeholder>Loading…</Placeholder>;
  return (
    <Panel title="Result">
      {failure ? (
        <Placeholder title="The experiment could not be opened">{failure}</Placeholder>
      ) : (
        waiting
      )}
    </Panel>
  );
}

function Invitation(): ReactElement {
  return (
    <div className="fill invitation">
      <h3>One run is one draw of the noise</h3>
      <p className="muted">
        An experiment repeats it over seeds or parameters. Any of its trials opens as a replay.
      </p>
      <div>
        {EXPERIMENT_KINDS.map((kind) => {
          const { icon: Icon, purpose } = KIND_LOOKS[kind];
          return (
            <button key={kind} onClick={() => openDialog({ kind: 'new-experiment', start: kind })}>
              <Icon size={22} aria-hidden />
              <strong>{EXPERIMENT_TITLES[kind]}</strong>
              <span className="muted">{purpose}</span>
            </button>
          );
        })}
      </div>
    </div>
  );
}

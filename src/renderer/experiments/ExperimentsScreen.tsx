import './experiments.css';
import { useEffect, useRef, type ReactElement } from 'react';
import { EXPERIMENT_TITLES } from '@shared/experiments/experiment';
import { Unopened } from '../layout/ArchivePanel';
import { Panel, Placeholder, FailureBoundary } from '../layout/Panel';
import { Split, type Pane } from '../layout/Split';
import { openDialog } from '../state/dialogs';
import { useExperiments } from '../state/experiments';
import { useView } from '../state/view';
import { useWorkspace } from '../state/workspace';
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
    { id: 'experiments', share: 17.5, minPx: 216, content: <ExperimentList /> },
    { id: 'result', share: 82.5, minPx: 560, content: <ResultSlot /> },
  ];
  // The screen is hidden and not unmounted, so that coming back from a trial finds it as it was left.
  return (
    <div hidden={!isShown} onFocus={({ target }) => (lastFocused.current = target)}>
      <Split orientation="horizontal" panes={panes} />
    </div>
  );
}

function ResultSlot(): ReactElement {
  const { open } = useExperiments();
  if (open) {
    return (
      <FailureBoundary title="Result" subject={open}>
        <ResultPanel key={open.id} experiment={open} />
      </FailureBoundary>
    );
  }
  return (
    <Panel title="Result">
      <NoResult />
    </Panel>
  );
}

function NoResult(): ReactElement {
  const { list, selectedId, failure } = useExperiments();
  const health = useWorkspace((workspace) => workspace.health);
  if (!failure) {
    const isEmpty = list?.length === 0 && selectedId === null;
    return isEmpty ? <Invitation /> : <Placeholder>Loading…</Placeholder>;
  }
  const knownIds = [...(list ?? []).map(({ id }) => id), ...(health?.damagedExperiments ?? [])];
  if (list && selectedId !== null && !knownIds.includes(selectedId)) {
    return (
      <Placeholder title={`There is no experiment ${selectedId}`}>
        The address names an experiment that this archive does not hold.
      </Placeholder>
    );
  }
  return <Unopened subject={list ? 'experiment' : 'archive'} failure={failure} />;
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

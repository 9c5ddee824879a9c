import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { EXPERIMENT_TITLES, type ExperimentSummary } from '@shared/experiments/experiment';
import { counted } from '@shared/format';
import { ArchiveTroubles, ArchivePanel, AppTools } from '../layout/ArchivePanel';
import { openDialog } from '../state/dialogs';
import { selectExperiment, useExperiments } from '../state/experiments';
import { IconButton } from '../ui/buttons';
import { Timestamp } from '../ui/Timestamp';
import { KIND_LOOKS } from './kinds';

export function ExperimentList(): ReactElement {
  const { list, selectedId } = useExperiments();
  const tools = (
    <IconButton
      icon={Plus}
      label="New experiment"
      isPrimary
      onClick={() => openDialog({ kind: 'new-experiment', start: 'montecarlo' })}
    />
  );
  return (
    <ArchivePanel title="Experiments" tools={tools}>
      <div className="experiment-list">
        <ArchiveTroubles />
        {list?.length === 0 && <p className="run-hint muted">No experiments yet.</p>}
        <ul aria-label="Experiment list">
          {list?.map((experiment) => (
            <Item
              key={experiment.id}
              experiment={experiment}
              isSelected={experiment.id === selectedId}
            />
          ))}
        </ul>
      </div>
      <AppTools />
    </ArchivePanel>
  );
}

function Item({
  experiment,
  isSelected,
}: {
  experiment: ExperimentSummary;
  isSelected: boolean;
}): ReactElement {
  const { id, kind, name, createdAt, trials, filters } = experiment;
  const { icon: Icon } = KIND_LOOKS[kind];
  return (
    <li className={isSelected ? 'run selected' : 'run'}>
      <button
        className="run-opener"
        aria-current={isSelected}
        onClick={() => void selectExperiment(id)}
      >
        <strong>{name}</strong>
        <span className="muted">
          Experiment {id} · <Timestamp iso={createdAt} />
        </span>
        <span className="experiment-kind">
          <Icon size={13} aria-hidden />
          {EXPERIMENT_TITLES[kind]} · {counted(trials, 'seed')}
        </span>
        {kind !== 'study' && <span className="run-notes muted">{filters.join(', ')}</span>}
      </button>
    </li>
  );
}

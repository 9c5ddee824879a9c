import { Download, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatSeeds, type Experiment } from '@shared/experiments/experiment';
import { seconds } from '@shared/format';
import { JobProgress } from '../jobs/JobsPopover';
import { useJob } from '../jobs/useJob';
import { Panel } from '../layout/Panel';
import { openDialog } from '../state/dialogs';
import { IconButton } from '../ui/buttons';
import { Problem } from '../ui/Dialog';
import { AllanView } from './AllanView';
import { MonteCarloView } from './montecarlo/MonteCarloView';
import { StudyView } from './study/StudyView';
import { SweepView } from './sweep/SweepView';
import { openTrial, type OpenTrial } from './trials';

function describeSetup({ name, scenario, seeds, trials }: Experiment): string {
  const parts = [`${trials === 1 ? 'seed' : 'seeds'} ${formatSeeds(seeds)}`];
  if (scenario.untilS !== undefined) parts.unshift(`until ${seconds(scenario.untilS)}`);
  if (!name.includes(scenario.name)) parts.unshift(scenario.name);
  return parts.join(' · ');
}

export function ResultPanel({ experiment }: { experiment: Experiment }): ReactElement {
  const job = useJob();
  const heading = (
    <div className="result-heading">
      <h3>{experiment.name}</h3>
      <span className="muted">{describeSetup(experiment)}</span>
    </div>
  );
  const tools = (
    <>
      <Problem text={job.failure} />
      {job.progress && (
        <>
          <JobProgress {...job.progress} />
          <button className="button" onClick={job.cancel}>
            Cancel
          </button>
        </>
      )}
      <IconButton
        icon={Download}
        label="Export the experiment"
        onClick={() => openDialog({ kind: 'export-experiment', experiment })}
      />
      <IconButton
        icon={Trash2}
        label="Delete the experiment"
        onClick={() => openDialog({ kind: 'delete-experiment', experiment })}
      />
    </>
  );
  return (
    <Panel title="Result" heading={heading} tools={tools}>
      <div className="fill result">
        <View
          experiment={experiment}
          onOpen={(solution, seed) => openTrial(experiment, solution, seed, job)}
        />
      </div>
    </Panel>
  );
}

function View({ experiment, onOpen }: { experiment: Experiment; onOpen: OpenTrial }): ReactElement {
  switch (experiment.kind) {
    case 'montecarlo':
      return <MonteCarloView experiment={experiment} onOpen={onOpen} />;
    case 'sweep':
      return <SweepView experiment={experiment} onOpen={onOpen} />;
    case 'study':
      return <StudyView experiment={experiment} onOpen={onOpen} />;
    case 'allan':
      return <AllanView result={experiment} />;
  }
}

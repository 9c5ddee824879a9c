import type { Experiment } from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { LIMITS } from '@shared/limits';
import { api } from '../api/client';
import type { JobControl } from '../jobs/useJob';
import { useExperiments } from '../state/experiments';
import { showRun, useWorkspace } from '../state/workspace';

export type OpenTrial = (solution: SolutionSpread, seed: number) => void;

export interface ResultProps<Kind extends Experiment['kind']> {
  experiment: Extract<Experiment, { kind: Kind }>;
  onOpen: OpenTrial;
}

/** An experiment keeps no runs, so a trial is flown again, unless that has been done before. */
export function openTrial(
  { id, scenario }: Experiment,
  { filter, assignments }: SolutionSpread,
  seed: number,
  job: JobControl,
): void {
  if (job.progress) return;
  const parts = [`Experiment ${id}`, `seed ${seed}`, filter, ...assignments];
  const fullName = parts.join(', ');
  const name = fullName.slice(0, LIMITS.nameLength).trim();
  useExperiments.setState({ trialName: name });

  // A name that was cut short may be that of another point too.
  const flown = useWorkspace
    .getState()
    .runs?.find((run) => run.name === fullName && run.seed === seed);
  if (flown) void showRun(flown);
  else job.start(api.startRun({ scenario, filters: [filter], seed, assignments, name }));
}

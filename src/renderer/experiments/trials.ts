import type { Experiment } from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { api } from '../api/client';
import type { JobControl } from '../jobs/useJob';
import { currentPlace } from '../state/navigation';
import { showFailure } from '../state/notices';
import { showRun } from '../state/workspace';

export type OpenTrial = (solution: SolutionSpread, seed: number) => void;

export interface ResultProps<Kind extends Experiment['kind']> {
  experiment: Extract<Experiment, { kind: Kind }>;
  onOpen: OpenTrial;
}

/** An experiment keeps no runs, so a trial is flown again, unless that has been done before. */
export async function openTrial(
  { id }: Experiment,
  { filter, assignments }: SolutionSpread,
  seed: number,
  control: JobControl,
): Promise<void> {
  const place = currentPlace();
  try {
    const opened = await api.openTrial(id, { filter, assignments, seed });
    // If the user has moved on meanwhile, a notice tells of the job's end.
    if (currentPlace() !== place) return;
    if ('run' in opened) await showRun(opened.run);
    else control.start(Promise.resolve(opened.job));
  } catch (error) {
    showFailure(error);
  }
}

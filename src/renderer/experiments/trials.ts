import type { Experiment } from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { api } from '../api/client';
import type { JobControl } from '../jobs/useJob';
import { currentPlace } from '../state/navigation';
import { showRun } from '../state/workspace';

export type OpenTrial = (solution: SolutionSpread, seed: number) => void;

export interface ResultProps<Kind extends Experiment['kind']> {
  experiment: Extract<Experiment, { kind: Kind }>;
  onOpen: OpenTrial;
}

/** An experiment keeps no runs, so a trial is flown again, unless that has been done before. */
export function openTrial(
  { id }: Experiment,
  { filter, assignments }: SolutionSpread,
  seed: number,
  control: JobControl,
): void {
  const place = currentPlace();
  const request = api.openTrial(id, { filter, assignments, seed }).then((opened) => {
    if ('job' in opened) return opened.job;
    if (currentPlace() === place) void showRun(opened.run);
    return null;
  });
  control.start(request);
}

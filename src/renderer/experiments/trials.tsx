import type { ReactElement } from 'react';
import type { ExperimentSummary, Experiment } from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { api } from '../api/client';
import type { JobControl } from '../jobs/useJob';
import { currentScreenKey } from '../state/navigation';
import { showRun } from '../state/workspace';
import { Segmented } from '../ui/choices';

const SEED_CHOICES = { first: 'First seed', worst: 'Worst seed' };

export type SeedChoice = keyof typeof SEED_CHOICES;

export function chosenSeed(
  choice: SeedChoice,
  { seeds }: ExperimentSummary,
  { worstSeed }: SolutionSpread,
): number {
  return choice === 'first' ? seeds.first : worstSeed;
}

interface SeedSwitchProps {
  trials: number;
  value: SeedChoice;
  onChoose: (choice: SeedChoice) => void;
}

/** Chooses which trial is replayed when a point of a sweep or a case of the study is clicked. */
export function SeedSwitch({ trials, value, onChoose }: SeedSwitchProps): ReactElement {
  return (
    <div className="seed-switch muted">
      {trials === 1 ? 'A click replays the trial' : 'A click replays'}
      {trials > 1 && (
        <Segmented
          label="Seed to replay"
          choices={SEED_CHOICES}
          value={value}
          onChoose={onChoose}
        />
      )}
    </div>
  );
}

interface FilterSwitchProps {
  filters: string[];
  index: number;
  onChoose: (index: number) => void;
}

/** If the filters' names together are longer than this, they go into a menu. */
const MAX_CHARACTERS = 44;

export function FilterSwitch({ filters, index, onChoose }: FilterSwitchProps): ReactElement {
  if (filters.join('').length <= MAX_CHARACTERS) {
    const choices = Object.fromEntries(filters.entries());
    return (
      <Segmented
        label="Filter"
        choices={choices}
        value={String(index)}
        onChoose={(key) => onChoose(Number(key))}
      />
    );
  }
  return (
    <select
      className="field"
      aria-label="Filter"
      value={index}
      onChange={(event) => onChoose(event.target.selectedIndex)}
    >
      {filters.map((filter, each) => (
        <option key={each} value={each}>
          {filter}
        </option>
      ))}
    </select>
  );
}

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
  const screenKey = currentScreenKey();
  const request = api.openTrial(id, { filter, assignments, seed }).then((opened) => {
    if ('job' in opened) return opened.job;
    if (currentScreenKey() === screenKey) void showRun(opened.run);
    return null;
  });
  control.start(request);
}

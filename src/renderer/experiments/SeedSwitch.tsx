import type { ReactElement } from 'react';
import type { ExperimentSummary } from '@shared/experiments/experiment';
import type { SolutionSpread } from '@shared/experiments/spread';
import { Segmented } from '../ui/Segmented';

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

/** Which of its trials a click on a point or a case replays. */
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

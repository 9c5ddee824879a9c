import { InputError } from '@shared/errors';
import { countSeeds, type SeedRange } from '@shared/experiments/experiment';
import { LIMITS } from '@shared/limits';
import type { Scenario } from '@shared/scenario/scenario';
import { HistoryTally } from './historyTally';
import { MeasureTally } from './measureTally';
import type { Sampling, Trial, TrialInput } from './trial';

/**
 * A task has few enough filters that a long list of them on one seed is still shared among the
 * workers, and shows progress.
 */
const FILTERS_PER_TASK = 32;

/** The filters of a batch run on the same simulated observations. */
export interface Batch {
  scenario: Scenario;
  /** How `scenario` differs from the experiment's. */
  assignments: string[];
  filters: string[];
}

export function checkEnsembleSize(batches: readonly Batch[], seeds: SeedRange): void {
  let spansPerSeed = 0;
  for (const { scenario, filters } of batches) {
    const phaseEnds = scenario.phaseEndsS.filter((endS) => endS < (scenario.untilS ?? Infinity));
    spansPerSeed += filters.length * (phaseEnds.length + 2);
  }
  const maxSeeds = Math.floor(LIMITS.measuredSpans / spansPerSeed);
  if (countSeeds(seeds) > maxSeeds) {
    throw new InputError(
      `this many filters and phases take at most ${maxSeeds} seeds; got ${countSeeds(seeds)}`,
    );
  }
}

/**
 * Runs every filter of some batches on every seed. Results are summed in a fixed order, so they do
 * not depend on the number of workers.
 */
export class Ensemble {
  /** There is a tally for each filter, batch after batch. */
  readonly measures: MeasureTally[];
  /** If there is a sampling, there is a history for each filter in the same order. */
  readonly histories: HistoryTally[];
  readonly taskCount: number;

  private readonly inputsOfSeed: TrialInput[] = [];
  private added = 0;

  constructor(
    batches: readonly Batch[],
    private readonly seeds: SeedRange,
    sampling?: Sampling,
  ) {
    for (const { scenario, filters } of batches) {
      for (let i = 0; i < filters.length; i += FILTERS_PER_TASK) {
        const some = filters.slice(i, i + FILTERS_PER_TASK);
        this.inputsOfSeed.push({ scenario, filters: some, sampling });
      }
    }
    this.taskCount = this.inputsOfSeed.length * countSeeds(seeds);
    this.measures = batches.flatMap(({ filters, assignments }) =>
      filters.map((filter) => new MeasureTally(filter, assignments, seeds)),
    );
    this.histories = sampling
      ? this.measures.map(() => new HistoryTally(sampling.timeS.length))
      : [];
  }

  *inputs(): Generator<TrialInput> {
    for (let seed = this.seeds.first; seed <= this.seeds.last; seed++) {
      for (const input of this.inputsOfSeed) {
        yield { ...input, scenario: { ...input.scenario, seed } };
      }
    }
  }

  add(trials: readonly Trial[]): void {
    for (const { summary, samples } of trials) {
      const solution = this.added++ % this.measures.length;
      this.measures[solution].add(summary);
      if (samples) this.histories[solution].add(samples);
    }
  }
}

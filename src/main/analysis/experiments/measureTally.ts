import { emptyColumn, emptyColumns, type Columns } from '@shared/columns';
import { countSeeds, type SolutionDetails, type SeedRange } from '@shared/experiments/experiment';
import { spreadOf, type SolutionSpread, type SpanSpread } from '@shared/experiments/spread';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import type { TrialSummary } from '../summarize';

/** One filter's measures on every seed, whole and by phase. */
export class MeasureTally {
  private readonly divergedAtS: Float64Array;
  private readonly whole: Columns<StudyMeasureName>;
  /** Every trial is taken to have the phases of the first. */
  private phases: { endS: number; measures: Columns<StudyMeasureName> }[] = [];
  private epochsWithoutFix: number | undefined;
  private readonly trialsBySuspect = new Map<string, number>();
  private added = 0;

  constructor(
    private readonly filter: string,
    private readonly assignments: string[],
    private readonly seeds: SeedRange,
  ) {
    this.divergedAtS = emptyColumn(countSeeds(seeds));
    this.whole = emptyColumns(STUDY_MEASURE_NAMES, countSeeds(seeds));
  }

  /** Trials must be added in order of seed. */
  add({ divergedAtS, epochsWithoutFix, rejections, measures, phases }: TrialSummary): void {
    const trial = this.added++;
    if (trial === 0) {
      const trials = countSeeds(this.seeds);
      this.phases = phases.map(({ endS }) => ({
        endS,
        measures: emptyColumns(STUDY_MEASURE_NAMES, trials),
      }));
    }
    this.divergedAtS[trial] = divergedAtS ?? NaN;
    if (epochsWithoutFix !== undefined) {
      this.epochsWithoutFix = (this.epochsWithoutFix ?? 0) + epochsWithoutFix;
    }
    for (const source of new Set(rejections?.suspects.map((each) => each.source))) {
      this.trialsBySuspect.set(source, (this.trialsBySuspect.get(source) ?? 0) + 1);
    }
    for (const name of STUDY_MEASURE_NAMES) {
      this.whole[name][trial] = measures[name] ?? NaN;
      this.phases.forEach((phase, i) => {
        phase.measures[name][trial] = phases.at(i)?.measures[name] ?? NaN;
      });
    }
  }

  trials(): SolutionDetails['trials'] {
    return { ...this.whole, divergedAtS: this.divergedAtS };
  }

  spread(): SolutionSpread {
    const lastPhase = this.phases.length - 1;
    const suspects = [...this.trialsBySuspect].map(([source, trials]) => ({ source, trials }));
    return {
      filter: this.filter,
      assignments: this.assignments,
      worstSeed: this.seeds.first + this.worstTrial(),
      epochsWithoutFix: this.epochsWithoutFix && this.epochsWithoutFix / this.added,
      suspects: suspects.length > 0 ? suspects.sort((a, b) => b.trials - a.trials) : undefined,
      ...this.spanSpread(this.whole, Infinity),
      phases: this.phases.map(({ endS, measures }, i) => ({
        endS,
        ...this.spanSpread(measures, i === lastPhase ? Infinity : endS),
      })),
    };
  }

  private spanSpread(columns: Columns<StudyMeasureName>, endS: number): SpanSpread {
    const { divergedAtS } = this;
    const spreads = STUDY_MEASURE_NAMES.map((name) => {
      const ranked = columns[name].map((value, trial) =>
        divergedAtS[trial] <= endS ? Infinity : value,
      );
      return [name, spreadOf(ranked)];
    });
    return {
      diverged: divergedAtS.filter((timeS) => timeS <= endS).length,
      measures: Object.fromEntries(spreads) as SpanSpread['measures'],
    };
  }

  private worstTrial(): number {
    const hasDiverged = !this.divergedAtS.every(Number.isNaN);
    const badness = hasDiverged
      ? this.divergedAtS.map((timeS) => -timeS)
      : this.whole.rssPositionErrorM;
    const worst = badness.reduce((max, each) => (each > max ? each : max), -Infinity);
    return Math.max(0, badness.indexOf(worst));
  }
}

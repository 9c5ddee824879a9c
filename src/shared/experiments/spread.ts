import { interpolatedQuantile, orNull } from '../numbers';
import type { StudyMeasureName } from '../run/summary';

/**
 * One measure over many trials. A trial that diverged ranks above every other, and a percentile
 * that falls among those is null. The mean is of the trials that did not diverge.
 */
export interface Spread {
  p10: number | null;
  median: number | null;
  p90: number | null;
  mean: number | null;
}

/** The whole flight, or a phase of it. */
export interface SpanSpread {
  /** How many trials had diverged by its end. */
  diverged: number;
  measures: Record<StudyMeasureName, Spread>;
}

export interface PhaseSpread extends SpanSpread {
  endS: number;
}

/** One filter over all the seeds. */
export interface SolutionSpread extends SpanSpread {
  filter: string;
  /** PATH=VALUE changes to the experiment's scenario. With a seed, they give a trial as a run. */
  assignments: string[];
  /**
   * The seed of the trial that diverged first, or else of the one with the largest 3-D RMS error.
   */
  worstSeed: number;
  /**
   * The mean number in a trial, for a filter that can lack a fix. The measures leave those epochs
   * out.
   */
  epochsWithoutFix?: number;
  /** In how many trials fault detection excluded each source. The most frequent comes first. */
  suspects?: { source: string; trials: number }[];
  phases: PhaseSpread[];
}

/** `values` has Infinity for a trial that diverged, and NaN for one that lacks the measure. */
export function spreadOf(values: Float64Array): Spread {
  const ascending = values.filter((value) => !Number.isNaN(value)).sort();
  const finite = ascending.filter(Number.isFinite);
  return {
    p10: orNull(interpolatedQuantile(ascending, 0.1)),
    median: orNull(interpolatedQuantile(ascending, 0.5)),
    p90: orNull(interpolatedQuantile(ascending, 0.9)),
    mean: orNull(finite.reduce((sum, value) => sum + value, 0) / finite.length),
  };
}

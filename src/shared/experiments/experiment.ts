/** An experiment repeats a flight over seeds or parameters, and keeps statistics in place of runs. */
import type { Columns } from '../columns';
import type { StudyMeasureName } from '../run/summary';
import type { Scenario } from '../scenario/scenario';
import type { SeedRange } from './seeds';
import type { SolutionSpread } from './spread';
import type { StudyResult } from './study';

export const EXPERIMENT_TITLES = {
  montecarlo: 'Monte Carlo',
  sweep: 'Sweep',
  study: 'The 1977 study',
  allan: 'Allan deviation',
} as const;

export type ExperimentKind = keyof typeof EXPERIMENT_TITLES;

/** A kind that is not listed takes the scenario's own seed. */
export const DEFAULT_SEEDS: Partial<Record<ExperimentKind, string>> = {
  montecarlo: '1-100',
  study: '1-101',
};

/** An archived experiment without its results. */
export interface ExperimentSummary {
  id: number;
  kind: ExperimentKind;
  name: string;
  /** ISO 8601, UTC. */
  createdAt: string;
  seeds: SeedRange;
  /** There is one trial for each seed. */
  trials: number;
  /** The filters as the user wrote them. */
  filters: string[];
}

export type Band = Columns<'p10' | 'median' | 'p90'>;

/** One filter against time, over the trials that have an estimate then. Errors and σ are 3-D. */
export interface History {
  positionErrorM: Band;
  positionSigmaM: Band;
  velocityErrorMps: Band;
  velocitySigmaMps: Band;
  /**
   * The NEES of position. If a filter's covariance is right, the mean is near 3, and within the
   * bounds 95 % of the time.
   */
  nees: Columns<'mean' | 'lowerBound' | 'upperBound'>;
  /** How many trials have an estimate. */
  trials: Float64Array;
}

export interface SolutionDetails {
  /** The measures of each trial's whole flight, in order of seed, as `pelorus run` gives them. */
  trials: Columns<StudyMeasureName | 'divergedAtS'>;
  history: History;
}

interface MonteCarloResult {
  kind: 'montecarlo';
  solutions: SolutionSpread[];
  /**
   * The details of each filter, in the order of the spreads. Each history has a value at each
   * `timeS`.
   */
  details: { timeS: Float64Array; solutions: SolutionDetails[] };
}

export type ParameterValue = number | string;

/** A filter's parameter, or a scenario's field if its name has a dot. */
export interface SweepAxis {
  name: string;
  values: ParameterValue[];
}

export interface SweepPoint extends SolutionSpread {
  /** The filter as it was asked for, before the sweep changed it. */
  base: string;
  /** The value on each axis, by the name of the axis. */
  parameters: Record<string, ParameterValue>;
}

export interface SweepResult {
  kind: 'sweep';
  axes: SweepAxis[];
  solutions: SweepPoint[];
}

/** Deviations are of fractional frequency, one for each `tauS`. */
export interface AllanResult {
  kind: 'allan';
  tauS: number[];
  /** The receiver's clock, named "receiver", then each satellite's. */
  clocks: { name: string; deviation: number[] }[];
  /** What the scenario's noise levels would give over an endless flight. */
  expected: Record<'receiver' | 'satellite', number[]>;
}

export type ExperimentResult = MonteCarloResult | SweepResult | StudyResult | AllanResult;

export type Experiment = ExperimentSummary & { scenario: Scenario } & ExperimentResult;

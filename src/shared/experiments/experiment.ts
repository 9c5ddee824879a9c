/** An experiment repeats a flight over seeds or parameters, and keeps statistics in place of runs. */
import type { Columns } from '../columns';
import { InputError, quote } from '../errors';
import { LIMITS } from '../limits';
import { numberOrText } from '../numbers';
import type { StudyMeasureName } from '../run/summary';
import type { Scenario } from '../scenario/scenario';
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

export function isScenarioAxis({ name }: SweepAxis): boolean {
  return ['sky', 'untilS'].includes(name) || /[.[]/.test(name);
}

/** Reads one or two of NAME=A,B,C. The values are checked later, by the filter or the scenario. */
export function parseAxes(texts: readonly string[]): SweepAxis[] {
  if (texts.length < 1 || texts.length > 2) {
    throw new InputError(`a sweep varies one or two parameters; got ${texts.length}`);
  }
  const axes = texts.map(parseAxis);
  if (axes[0].name === axes.at(1)?.name) {
    throw new InputError(`a sweep varies ${axes[0].name} twice; give all its values at once`);
  }
  return axes;
}

function parseAxis(text: string): SweepAxis {
  const match = /^ *([a-z][\w.[\]]*) *=([^=]*)$/i.exec(text);
  const items = match?.[2].split(',').map((item) => item.trim()) ?? [];
  if (!match || items.includes('') || items.length > LIMITS.sweepValues) {
    throw new InputError(
      `a varied parameter must be NAME=A,B,C with 1 to ${LIMITS.sweepValues} values, ` +
        `as in qa=0.1,1,10; got ${quote(text)}`,
    );
  }
  const name = match[1];
  const values = items.map(numberOrText);
  const repeated = values.find((value, i) => values.indexOf(value) !== i);
  if (repeated !== undefined) throw new InputError(`${name} is given ${quote(repeated)} twice`);
  return { name, values };
}

/** Both ends are included. */
export interface SeedRange {
  first: number;
  last: number;
}

export function countSeeds({ first, last }: SeedRange): number {
  return last - first + 1;
}

export function formatSeeds({ first, last }: SeedRange): string {
  return first === last ? String(first) : `${first}-${last}`;
}

/** Reads FIRST-LAST, or one seed. */
export function parseSeeds(text: string): SeedRange {
  const refuse = (rule: string): InputError => new InputError(`seeds ${rule}; got ${quote(text)}`);
  const match = /^(\d+)(?: *[-–] *(\d+))?$/.exec(text.trim());
  if (!match) throw refuse(`must be FIRST-LAST, as in 1-100, with 1 to ${LIMITS.trials} seeds`);

  const [, firstText, lastText = firstText] = match;
  const range = { first: Number(firstText), last: Number(lastText) };
  const count = countSeeds(range);
  if (count < 1 || count > LIMITS.trials) {
    throw refuse(`must be a rising range of 1 to ${LIMITS.trials} seeds`);
  }
  if (range.last > LIMITS.seed) throw refuse(`must be at most ${LIMITS.seed}`);
  return range;
}

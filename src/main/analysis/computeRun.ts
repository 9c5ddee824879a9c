import type { Progress } from '@shared/api';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import type { Recording } from '@shared/run/receiver';
import type { Solution } from '@shared/run/solution';
import type { Run } from '@shared/run/run';
import type { RunAnalysis, SolutionSummary } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { parseFilter } from '../filters/catalog';
import { joinEstimates, stretchesOf } from '../filters/stretches';
import type { FilterCache } from '../filters/filterCache';
import { simulate } from '../sim/simulate';
import { geometryOf } from '@shared/insight/geometry';
import { summarizeRun, summarizeSolution } from './summarize';

export interface RunInput {
  scenario: Scenario;
  filters: string[];
}

export interface ComputedRun {
  run: Run;
  analysis: RunAnalysis;
}

export interface SolutionsInput {
  run: Run;
  filters: string[];
}

export interface ComputedSolution {
  solution: Solution;
  summary: SolutionSummary;
}

export type ProgressListener = (progress: Progress) => void;

export function computeRun(
  { scenario, filters }: RunInput,
  onProgress: ProgressListener,
): ComputedRun {
  const begin = stageCounter(filters.length + 3, onProgress);
  begin('Flying the route');
  const simulation = simulate(scenario);
  checkSize(simulation.recording, filters.length);
  begin('Working out the geometry');
  const geometry = geometryOf({ scenario, ...simulation });
  const solutions = solveEach(simulation.recording, filters, begin);
  begin('Measuring the errors');
  const run = { scenario, ...simulation, geometry, solutions };
  return { run, analysis: summarizeRun(run) };
}

/** More filters on a recording that is already made. */
export function computeSolutions(
  { run, filters }: SolutionsInput,
  onProgress: ProgressListener,
): ComputedSolution[] {
  checkSize(run.recording, run.solutions.length + filters.length);
  const solutions = solveEach(run.recording, filters, stageCounter(filters.length, onProgress));
  return solutions.map((solution) => ({ solution, summary: summarizeSolution(run, solution) }));
}

export function stageCounter(
  stages: number,
  onProgress: ProgressListener,
): (stage: string) => void {
  let stagesDone = 0;
  return (stage) => onProgress({ stage, fraction: stagesDone++ / stages });
}

export function solveEach(
  recording: Recording,
  filters: string[],
  begin: (stage: string) => void,
): Solution[] {
  const stretches = stretchesOf(recording);
  const workings = stretches.map((): FilterCache => new Map());
  return filters.map((filter) => {
    begin(`Running ${filter}`);
    const solve = parseFilter(filter);
    return { filter, ...joinEstimates(stretches.map((each, i) => solve(each, workings[i]))) };
  });
}

export function checkSize({ timeS }: Recording, filters: number): void {
  const most = Math.min(LIMITS.filtersPerRun, Math.floor(LIMITS.solutionEpochs / timeS.length));
  if (filters > most) {
    throw new InputError(
      `a run of ${timeS.length} epochs takes at most ${most} filters; got ${filters}`,
    );
  }
}

/**
 * Makes a run from a scenario or from RINEX observations. The two meet in `solveRun`, and the
 * filters, the geometry and the measures do not know which it was given.
 */
import type { Progress } from '@shared/api';
import { InputError } from '@shared/errors';
import { WGS_84 } from '@shared/geodesy/earth';
import { fixStatusOf } from '@shared/insight/fixStatus';
import { geometryOf } from '@shared/insight/geometry';
import { LIMITS } from '@shared/limits';
import { roverOf, type Run, type UnsolvedRun } from '@shared/run/run';
import type { Solution, SolutionWithoutStatus } from '@shared/run/solution';
import type { RunAnalysis, SolutionSummary } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { utcMsAt } from '@shared/time/gpsTime';
import { isoTime } from '@shared/time/utc';
import { solverFor } from '../filters/solve';
import { preprocess, type Logged } from '../preprocess/preprocess';
import { simulate } from '../sim/simulate';
import { bestPath, standsStill } from './path';
import { summarizeRun, summarizeSolution } from './summarize';
import { truthOf, type GivenTruth } from './truth';

export interface RunInput {
  scenario: Scenario;
  filters: string[];
}

export interface ObservedInput extends Logged {
  name: string;
  files: string[];
  /** What was passed over in reading the files. */
  notes: string[];
  reference?: GivenTruth;
  filters: string[];
}

export interface SolutionsInput {
  run: Run;
  filters: string[];
}

export interface ComputedRun {
  run: Run;
  analysis: RunAnalysis;
}

export interface ComputedSolution {
  solution: Solution;
  summary: SolutionSummary;
}

export type ProgressListener = (progress: Progress) => void;

/** Reports that the next stage of the work begins. */
type StageReporter = (stage: string) => void;

/** Beside the filters, a new run has its observations, its geometry and its measures to work out. */
const STAGES_BESIDE_FILTERS = 3;

export function computeRun(
  { scenario, filters }: RunInput,
  onProgress: ProgressListener,
): ComputedRun {
  const begin = stageReporter(filters.length + STAGES_BESIDE_FILTERS, onProgress);
  begin('Flying the route');
  return solveRun(simulate(scenario), filters, begin);
}

export function solveObserved(input: ObservedInput, onProgress: ProgressListener): ComputedRun {
  const { name, files, filters, reference } = input;
  const begin = stageReporter(filters.length + STAGES_BESIDE_FILTERS, onProgress);
  begin('Correcting the pseudoranges');
  const { receiver, sky, startGpsS, notes } = preprocess(input);
  const { timeS } = receiver;
  const unsolved: UnsolvedRun = {
    provenance: { name, files, notes: [...notes, ...input.notes] },
    earth: WGS_84,
    startGpsS,
    startUtc: isoTime(utcMsAt(startGpsS)),
    timeS,
    receivers: [receiver],
    sky: { ...sky, visibility: 'observed' },
    ...(reference && { truth: truthOf(reference, startGpsS, timeS) }),
  };
  return solveRun(unsolved, filters, begin);
}

function solveRun(unsolved: UnsolvedRun, filters: string[], begin: StageReporter): ComputedRun {
  checkSize(unsolved, filters.length);
  const estimates = runFilters(unsolved, filters, begin);

  begin('Working out the geometry');
  const path = unsolved.path ?? bestPath(estimates);
  const geometry = geometryOf({ ...unsolved, path }, unsolved.sky);
  const run: Run = {
    ...unsolved,
    path,
    isStation: !unsolved.path && standsStill(path.track),
    sky: { ...unsolved.sky, geometry },
    solutions: [],
  };
  run.solutions = estimates.map((each) => ({ ...each, status: fixStatusOf(run, each) }));

  begin('Measuring the errors');
  return { run, analysis: summarizeRun(run) };
}

/** Runs more filters on the observations of a run. */
export function computeSolutions(
  { run, filters }: SolutionsInput,
  onProgress: ProgressListener,
): ComputedSolution[] {
  checkSize(run, run.solutions.length + filters.length);
  return runFilters(run, filters, stageReporter(filters.length, onProgress)).map((estimates) => {
    const solution = { ...estimates, status: fixStatusOf(run, estimates) };
    return { solution, summary: summarizeSolution(run, solution) };
  });
}

export function runFilters(
  run: Pick<Run, 'earth' | 'receivers'>,
  filters: string[],
  begin?: StageReporter,
): SolutionWithoutStatus[] {
  const rover = roverOf(run);
  if (!rover) throw new InputError('the run has no observations for a filter to work on');
  const solve = solverFor(rover, run.earth);
  return filters.map((name) => {
    begin?.(`Running ${name}`);
    return { name, source: { kind: 'filter' }, ...solve(name) };
  });
}

function stageReporter(stages: number, onProgress: ProgressListener): StageReporter {
  let stagesDone = 0;
  return (stage) => onProgress({ stage, fraction: stagesDone++ / stages });
}

function checkSize({ timeS }: Pick<Run, 'timeS'>, filters: number): void {
  const max = Math.min(LIMITS.filtersPerRun, Math.floor(LIMITS.solutionEpochs / timeS.length));
  if (filters > max) {
    throw new InputError(
      `a run of ${timeS.length} epochs takes at most ${max} filters; got ${filters}`,
    );
  }
}

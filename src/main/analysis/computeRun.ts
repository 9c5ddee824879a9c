import type { Progress } from '@shared/api';
import type { Run } from '@shared/run/run';
import type { RunAnalysis } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { parseFilter } from '../filters/catalog';
import { simulate } from '../sim/simulate';
import { geometryOf } from './geometry';
import { summarizeRun } from './summarize';

export interface RunOrder {
  scenario: Scenario;
  filters: string[];
}

export interface ComputedRun {
  run: Run;
  analysis: RunAnalysis;
}

export function computeRun(
  { scenario, filters }: RunOrder,
  onProgress: (progress: Progress) => void,
): ComputedRun {
  const stages = filters.length + 3;
  let stagesDone = 0;
  const begin = (stage: string): void => {
    onProgress({ stage, fraction: stagesDone++ / stages });
  };

  begin('Flying the route');
  const simulation = simulate(scenario);
  begin('Working out the geometry');
  const geometry = geometryOf(simulation);
  const solutions = filters.map((filter) => {
    begin(`Running ${filter}`);
    return { filter, ...parseFilter(filter)(simulation.recording) };
  });
  begin('Measuring the errors');
  const run = { scenario, ...simulation, geometry, solutions };
  return { run, analysis: summarizeRun(run) };
}

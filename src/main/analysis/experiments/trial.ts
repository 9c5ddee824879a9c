import { emptyColumns, type Columns } from '@shared/columns';
import { estimationErrors, lengthAt, positionNeesAt } from '@shared/run/estimationErrors';
import type { EstimationErrors } from '@shared/run/estimationErrors';
import { sigmaAt, type SolutionWithoutStatus } from '@shared/run/solution';
import type { Scenario } from '@shared/scenario/scenario';
import { simulate } from '../../sim/simulate';
import { runFilters } from '../computeRun';
import { summarizeTrial, type TrialSummary } from '../summarize';

/** A plot has about this many pixels across. */
const MAX_SAMPLES = 600;

export const BANDED_COLUMNS = [
  'positionErrorM',
  'positionSigmaM',
  'velocityErrorMps',
  'velocitySigmaMps',
] as const;

export type Samples = Columns<(typeof BANDED_COLUMNS)[number] | 'nees'>;

/** Sample i is of epoch i · `stride`. */
export interface Sampling {
  stride: number;
  timeS: Float64Array;
}

export interface TrialInput {
  scenario: Scenario;
  filters: string[];
  sampling?: Sampling;
}

/** What is kept of one filter on one seed. */
export interface Trial {
  summary: TrialSummary;
  samples?: Samples;
}

/** Gusts change a flight's length by a few epochs, so one seed sets the times for all. */
export function samplingOf(scenario: Scenario): Sampling {
  const { timeS } = simulate(scenario);
  const stride = Math.ceil(timeS.length / MAX_SAMPLES);
  return { stride, timeS: timeS.filter((_, epoch) => epoch % stride === 0) };
}

/** Simulates one seed, and gives a trial for each filter. */
export function computeTrials({ scenario, filters, sampling }: TrialInput): Trial[] {
  const run = simulate(scenario);
  return runFilters(run, filters).map((solution) => {
    const errors = estimationErrors(run.earth, run.truth.track, solution.track);
    return {
      summary: summarizeTrial(run, solution, errors),
      samples: sampling && sample(sampling, solution, errors),
    };
  });
}

function sample(
  sampling: Sampling,
  solution: SolutionWithoutStatus,
  errors: EstimationErrors,
): Samples {
  const { positionCovarianceM2, velocityCovarianceM2ps2 } = solution;
  const samples = emptyColumns([...BANDED_COLUMNS, 'nees'], sampling.timeS.length);
  const reached = Math.ceil(solution.timeS.length / sampling.stride);
  for (let i = 0; i < Math.min(reached, sampling.timeS.length); i++) {
    const epoch = i * sampling.stride;
    samples.positionErrorM[i] = lengthAt(errors.positionM, epoch);
    samples.positionSigmaM[i] = sigmaAt(positionCovarianceM2, epoch);
    samples.velocityErrorMps[i] = lengthAt(errors.velocityMps, epoch);
    samples.velocitySigmaMps[i] = sigmaAt(velocityCovarianceM2ps2, epoch);
    samples.nees[i] = positionNeesAt(errors.positionM, positionCovarianceM2, epoch);
  }
  return samples;
}

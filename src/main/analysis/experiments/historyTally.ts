import { chiSquaredBounds } from '@shared/chiSquared';
import type { Band, History } from '@shared/experiments/experiment';
import { LogHistograms } from './logHistograms';
import { BANDED_COLUMNS, type Samples } from './trial';

const POSITION_AXES = 3;

/** One filter's errors against time, gathered trial by trial in constant memory. */
export class HistoryTally {
  private readonly histograms: LogHistograms[];
  private readonly neesSum: Float64Array;
  private readonly trials: Float64Array;

  constructor(times: number) {
    this.histograms = BANDED_COLUMNS.map(() => new LogHistograms(times));
    this.neesSum = new Float64Array(times);
    this.trials = new Float64Array(times);
  }

  add(samples: Samples): void {
    BANDED_COLUMNS.forEach((name, i) => this.histograms[i].add(samples[name]));
    samples.nees.forEach((nees, time) => {
      if (!Number.isFinite(nees)) return;
      this.neesSum[time] += nees;
      this.trials[time]++;
    });
  }

  history(): History {
    const { trials, neesSum } = this;
    const [positionErrorM, positionSigmaM, velocityErrorMps, velocitySigmaMps] =
      this.histograms.map(bandOf);
    // The sum over n independent trials of an honest filter is χ² with 3n degrees of freedom.
    const bounds = new Map(
      [...new Set(trials)].map((n) => [n, n > 0 ? chiSquaredBounds(POSITION_AXES * n) : []]),
    );
    const bound = (side: number): Float64Array =>
      trials.map((n) => (bounds.get(n)?.at(side) ?? NaN) / n);
    const mean = neesSum.map((sum, time) => sum / trials[time]);
    const nees = { mean, lowerBound: bound(0), upperBound: bound(1) };
    return { positionErrorM, positionSigmaM, velocityErrorMps, velocitySigmaMps, nees, trials };
  }
}

function bandOf(histograms: LogHistograms): Band {
  return {
    p10: histograms.percentile(0.1),
    median: histograms.percentile(0.5),
    p90: histograms.percentile(0.9),
  };
}

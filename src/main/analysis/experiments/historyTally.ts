import { chiSquaredBounds } from '@shared/chiSquared';
import type { Band, History } from '@shared/experiments/experiment';
import { clamp } from '@shared/numbers';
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

const MIN_EXPONENT = -5;
const DECADES = 12;
/** A bin is 2.3 % wide, so a percentile is within 1.2 % of one of the values. */
const BINS_PER_DECADE = 100;
const BINS = DECADES * BINS_PER_DECADE;

/**
 * For each of some times, a histogram of a positive value on a logarithmic scale. Its size does not
 * grow with the number of trials.
 */
export class LogHistograms {
  private readonly counts: Uint32Array;
  private readonly totals: Uint32Array;

  constructor(times: number) {
    this.counts = new Uint32Array(times * BINS);
    this.totals = new Uint32Array(times);
  }

  /** Takes a value for each time, and leaves out those that are NaN. */
  add(values: Float64Array): void {
    for (let time = 0; time < values.length; time++) {
      if (Number.isNaN(values[time])) continue;
      const bin = Math.floor((Math.log10(values[time]) - MIN_EXPONENT) * BINS_PER_DECADE);
      this.counts[time * BINS + clamp(bin, 0, BINS - 1)]++;
      this.totals[time]++;
    }
  }

  /** The percentile of the nearest rank, at each time. */
  percentile(share: number): Float64Array {
    return Float64Array.from(this.totals, (total, time) => {
      if (total === 0) return NaN;
      let bin = 0;
      let count = this.counts[time * BINS];
      while (count < share * total) count += this.counts[time * BINS + ++bin];
      return bin === 0 ? 0 : 10 ** (MIN_EXPONENT + (bin + 0.5) / BINS_PER_DECADE);
    });
  }
}

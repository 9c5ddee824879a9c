import { clamp } from '@shared/numbers';

const MIN_EXPONENT = -5;
const DECADES = 12;
/** A bin is 2.3 % wide, so a percentile is within 1.2 % of one of the values. */
const BINS_PER_DECADE = 100;
const BINS = DECADES * BINS_PER_DECADE;

/** A histogram of a positive value for each of some times, in the same memory however many. */
export class LogHistograms {
  private readonly counts: Uint32Array;
  private readonly totals: Uint32Array;

  constructor(times: number) {
    this.counts = new Uint32Array(times * BINS);
    this.totals = new Uint32Array(times);
  }

  /** One value for each time. NaN is left out. */
  add(values: Float64Array): void {
    for (let time = 0; time < values.length; time++) {
      if (Number.isNaN(values[time])) continue;
      const bin = Math.floor((Math.log10(values[time]) - MIN_EXPONENT) * BINS_PER_DECADE);
      this.counts[time * BINS + clamp(bin, 0, BINS - 1)]++;
      this.totals[time]++;
    }
  }

  /** By nearest rank, at each time. */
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

/** Consecutive epochs, with both ends included. `worst` is the one with the largest excess. */
export interface EpochInterval {
  first: number;
  last: number;
  worst: number;
}

/**
 * The intervals in which `excessAt` is positive. Where it is NaN, as between one satellite's slots,
 * the epoch neither starts nor ends an interval. Up to `bridgedEpochs` good epochs do not end one.
 */
export function findIntervals(
  epochs: number,
  excessAt: (epoch: number) => number,
  bridgedEpochs = 0,
): EpochInterval[] {
  const intervals: EpochInterval[] = [];
  let worstExcess = 0;
  let goodEpochs = Infinity;
  for (let epoch = 0; epoch < epochs; epoch++) {
    const excess = excessAt(epoch);
    if (excess <= 0) goodEpochs++;
    if (!(excess > 0)) continue;

    if (goodEpochs > bridgedEpochs) {
      intervals.push({ first: epoch, last: epoch, worst: epoch });
      worstExcess = excess;
    }
    const interval = intervals[intervals.length - 1];
    interval.last = epoch;
    goodEpochs = 0;
    if (excess > worstExcess) {
      worstExcess = excess;
      interval.worst = epoch;
    }
  }
  return intervals;
}

export interface TimeInterval {
  /** The time of its first epoch. */
  startS: number;
  /** The time of the first epoch after it, or else that of the last epoch of the run. */
  endS: number;
  worstS: number;
}

export function timesOf({ first, last, worst }: EpochInterval, timeS: Float64Array): TimeInterval {
  const after = Math.min(last + 1, timeS.length - 1);
  return { startS: timeS[first], endS: timeS[after], worstS: timeS[worst] };
}

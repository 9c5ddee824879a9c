/**
 * Fault detection and exclusion (FDE) for a least-squares fit, as in receiver autonomous integrity
 * monitoring (RAIM). The test statistic is the RMS of the weighted residuals r of n measurements, with
 * m unknowns:
 *
 *     rms = √(rᵀ W r / (n − m))
 *
 * If it is over a threshold, the fit is repeated without each measurement in turn, then without each
 * pair, and so on. The fewest are excluded that make the rest consistent.
 */

export interface TestedFit {
  /** The test statistic. It is 0, but for rounding, if there are no degrees of freedom. */
  rms: number;
  degreesOfFreedom: number;
}

export interface FaultTest<Fit> {
  /** A fault is detected if the RMS of all the measurements is over this, or if they have no fit. */
  detectionRms: number;
  /** An exclusion succeeds if the RMS of the measurements that remain is under this. */
  exclusionRms: number;
  maxExcluded: number;
  minRemaining: number;
  /**
   * Fits with no degrees of freedom are all perfect, so the RMS cannot choose among them. The one with
   * the lowest value of this is chosen. Without it, such a fit is taken only if it is the only one.
   */
  tieBreaker?: (fit: Fit) => number;
}

export interface RaimResult<Measurement, Fit> {
  fit: Fit;
  /** It is empty if no fault was detected. */
  excluded: Measurement[];
}

/**
 * `fitOfAll` is the fit of all the measurements, if they have one, and `fitOf` fits a subset. The
 * result is undefined if a fault is detected and no exclusion removes it.
 */
export function detectAndExclude<Measurement, Fit extends TestedFit>(
  measurements: readonly Measurement[],
  fitOfAll: Fit | undefined,
  fitOf: (remaining: Measurement[]) => Fit | undefined,
  test: FaultTest<Fit>,
): RaimResult<Measurement, Fit> | undefined {
  if (fitOfAll && fitOfAll.rms <= test.detectionRms) return { fit: fitOfAll, excluded: [] };

  const maxCount = Math.min(test.maxExcluded, measurements.length - test.minRemaining);
  for (let count = 1; count <= maxCount; count++) {
    const candidates = subsetsOf(measurements, count).flatMap((excluded) => {
      const fit = fitOf(measurements.filter((each) => !excluded.includes(each)));
      return fit && fit.rms < test.exclusionRms ? { fit, excluded } : [];
    });
    if (candidates.length > 0) return bestOf(candidates, test);
  }
  return undefined;
}

function bestOf<Measurement, Fit extends TestedFit>(
  candidates: RaimResult<Measurement, Fit>[],
  { tieBreaker }: FaultTest<Fit>,
): RaimResult<Measurement, Fit> | undefined {
  if (candidates.length === 1) return candidates[0];
  const isRedundant = candidates[0].fit.degreesOfFreedom > 0;
  const costOf = isRedundant ? (fit: Fit): number => fit.rms : tieBreaker;
  if (!costOf) return undefined;
  return candidates.reduce((best, each) => (costOf(each.fit) < costOf(best.fit) ? each : best));
}

function subsetsOf<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 1) return items.map((item) => [item]);
  return items.flatMap((first, i) =>
    subsetsOf(items.slice(i + 1), size - 1).map((rest) => [first, ...rest]),
  );
}

/**
 * Gives every epoch an a-priori position, at which its corrections are evaluated, and a clock bias.
 * An epoch with a single-point solution has both already. One without borrows the position r₀ of the
 * last solution, and each of its pseudoranges then gives an estimate of the clock bias:
 *
 *     bᵢ = Pᵢ + c δtᵢ − |rᵢ − r₀|
 *
 * The median of these is taken. RAIM needs a fit, so here an outlier is a bᵢ that is farther from the
 * median than the receiver's own movement can explain.
 */
import { quantile } from '@shared/numbers';
import { ObservationStatus } from '@shared/run/receiver';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { pseudorangeResidualM, type PositionFix } from '../gnss/singlePoint';
import { hasEphemeris, type EpochSolution } from './epochSolutions';

/** An outlier is farther from the median than this, plus the distance that a jet may have flown. */
const OUTLIER_M = 10_000;
const MAX_SPEED_MPS = 600;
/**
 * In a longer time than this, a jet's range may change by over a third of a light-millisecond, and
 * could be mistaken for a step of the clock.
 */
const MAX_AGE_S = 150;

export interface CoarseEpoch extends Omit<EpochSolution, 'signals'> {
  /** The epoch's own solution, or else the last before it, or else the first of all. */
  aPriori: PositionFix;
  /** The farthest that the receiver can be from the a-priori position. */
  maxOffsetM: number;
  /** It is NaN if no satellite has an ephemeris, or if the a-priori position is too old. */
  clockBiasM: number;
  /**
   * The change of the clock bias since the epoch before, to within the receiver's movement. It is NaN
   * unless both epochs lack a solution.
   */
  clockChangeM: number;
}

export class APrioriPositions {
  /** The bᵢ of the epoch before, by satellite, if that epoch had no solution. */
  private previous: { gpsS: number; biasesM: Map<string, number> } | undefined;

  /** It starts from the first solution of all, and the time of that solution. */
  constructor(
    private fix: PositionFix,
    private fixGpsS: number,
  ) {}

  /** It takes the epochs in order, and marks the outliers of those that have no solution. */
  next({ signals, ...epoch }: EpochSolution): CoarseEpoch {
    const { gpsS, position } = epoch;
    if (position) {
      this.fix = position;
      this.fixGpsS = gpsS;
      this.previous = undefined;
      const { clockBiasM } = position;
      return { ...epoch, aPriori: position, maxOffsetM: 0, clockBiasM, clockChangeM: NaN };
    }

    const usable = signals.filter(hasEphemeris);
    const biasesM = usable.map((signal) => pseudorangeResidualM(signal, this.fix.positionM));
    const medianM = medianOf(biasesM);
    const ageS = Math.abs(gpsS - this.fixGpsS);
    const maxOffsetM = MAX_SPEED_MPS * ageS;
    const isRecent = ageS < MAX_AGE_S;
    // These were enough for a solution but gave none, and nothing tells which of them are wrong.
    const areAllOutliers = !isRecent && usable.length >= FIX_UNKNOWNS;
    usable.forEach((signal, i) => {
      if (areAllOutliers || Math.abs(biasesM[i] - medianM) > OUTLIER_M + maxOffsetM) {
        signal.status = ObservationStatus.outlier;
      }
    });
    const bySatelliteM = new Map(areAllOutliers ? [] : usable.map(({ id }, i) => [id, biasesM[i]]));
    return {
      ...epoch,
      aPriori: this.fix,
      maxOffsetM,
      clockBiasM: isRecent ? medianM : NaN,
      clockChangeM: this.clockChangeM(bySatelliteM, gpsS),
    };
  }

  private clockChangeM(biasesM: Map<string, number>, gpsS: number): number {
    const { previous } = this;
    this.previous = { gpsS, biasesM };
    if (!previous || gpsS - previous.gpsS > MAX_AGE_S) return NaN;
    return medianOf([...biasesM].map(([id, biasM]) => biasM - (previous.biasesM.get(id) ?? NaN)));
  }
}

function medianOf(values: number[]): number {
  return quantile(Float64Array.from(values).filter(Number.isFinite), 0.5);
}

/** What can be said of every epoch, with or without a fix of its own. */
import { quantile } from '@shared/numbers';
import { ObservationStatus } from '@shared/run/receiver';
import { FIX_UNKNOWNS } from '../gnss/lineFit';
import { geometricRangeM, type RoughFix } from '../gnss/roughFix';
import type { SurveyedEpoch } from './survey';

/** With no fix of its own, an epoch's ranges are held against the nearest fix, to this and a jet's speed. */
const STRAY_RANGE_M = 10_000;
const FASTEST_MPS = 600;
/** In longer, a jet's range may change by over a third of a millisecond. */
const FRESH_S = 150;

export interface Placing extends Omit<SurveyedEpoch, 'heard'> {
  /** Its own fix, or else the last before it, or the first. */
  near: RoughFix;
  /** The farthest that the receiver can be from there. */
  fromNearM: number;
  /** NaN if no satellite tells it, or `near` is too old to. */
  clockBiasM: number;
  /** Since the epoch before, to within the receiver's own move. NaN unless neither has a fix. */
  clockChangeM: number;
}

/** Takes the epochs in order, and marks the stray ranges of those with no fix. */
export class Placer {
  private before: { gpsS: number; biasesM: Map<string, number> } | undefined;

  constructor(
    private near: RoughFix,
    private nearGpsS: number,
  ) {}

  place({ heard, ...epoch }: SurveyedEpoch): Placing {
    const { gpsS, fix } = epoch;
    if (fix) {
      [this.near, this.nearGpsS, this.before] = [fix, gpsS, undefined];
      return { ...epoch, near: fix, fromNearM: 0, clockBiasM: fix.clockBiasM, clockChangeM: NaN };
    }

    const { near } = this;
    const biasesM = new Map<string, number>();
    for (const { observed, source } of heard) {
      if (source) {
        biasesM.set(observed.id, source.rangeM - geometricRangeM(source.positionM, near.positionM));
      }
    }
    const medianM = medianOf([...biasesM.values()]);
    const ageS = Math.abs(gpsS - this.nearGpsS);
    const isFresh = ageS < FRESH_S;
    // Enough for a fix, they gave none, and nothing tells which of them are wrong.
    const areAllStray = !isFresh && biasesM.size >= FIX_UNKNOWNS;
    for (const each of heard) {
      const offM = Math.abs((biasesM.get(each.observed.id) ?? NaN) - medianM);
      if (offM > STRAY_RANGE_M + FASTEST_MPS * ageS || (areAllStray && each.source)) {
        each.standing = ObservationStatus.outlier;
      }
    }
    if (areAllStray) biasesM.clear();
    const clockChangeM = this.changeOf(biasesM, gpsS);
    return {
      ...epoch,
      near,
      fromNearM: FASTEST_MPS * ageS,
      clockBiasM: isFresh ? medianM : NaN,
      clockChangeM,
    };
  }

  private changeOf(biasesM: Map<string, number>, gpsS: number): number {
    const { before } = this;
    this.before = { gpsS, biasesM };
    if (!before || gpsS - before.gpsS > FRESH_S) return NaN;
    return medianOf([...biasesM].map(([id, biasM]) => biasM - (before.biasesM.get(id) ?? NaN)));
  }
}

function medianOf(values: number[]): number {
  return quantile(Float64Array.from(values).filter(Number.isFinite), 0.5);
}

import { MeasurementKind, type Recording } from '@shared/run/recording';
import type { Implausibility } from '../models/satelliteErrors';

/** Position and clock take four sources. */
const FIX_SOURCES = 4;
/** So many clear passes in a row lift a bar. */
const PASSES_TO_RETURN = 3;
/** Of the threshold: a barred source must pass by a margin, or it would come and go. */
const CLEAR_PASS_SHARE = 1 / 3;
/** The share of ranges and heights that fail is taken over about this many. */
const MEMORY = 24;
/** More than a lone outlier. */
const SUSPICIOUS_SHARE = 1.4 / MEMORY;
/** Four in a row, or one source in four. */
const HOPELESS_SHARE = 3.6 / MEMORY;
const CYCLES_BETWEEN_INQUIRIES = 2;
/** A source that has been silent for longer has set. */
const RECENT_S = 90;
const LEAST_DOUBT_M = 50;

/** A satellite or the altimeter, by its number in the measurements. */
interface Source {
  id: number;
  measuredAtS: number;
  hasJustFailed: boolean;
  isBarred: boolean;
  clearPasses: number;
}

export interface Charge {
  epoch: number;
  suspects: number[];
  barred: number[];
  /** How far out the filter may be. */
  doubtM: number;
}

/**
 * Rejects measurements that fail a χ² test. If failures go on, either one source is found to be at
 * fault, and is barred, or the filter is. Both restart it, so nothing can lock it out.
 */
export class Gate {
  /** By the epoch at which it takes effect, how far out the filter may be, in m. */
  readonly restarts = new Map<number, number>();

  private readonly sources = new Map<number, Source>();
  private failureShare = 0;
  /** The largest of late, fading, among those that passed and those that failed. */
  private readonly residualsM = { passed: 0, failed: 0 };
  private measuredSinceInquiry = Infinity;

  constructor(
    private readonly recording: Recording,
    private readonly threshold: number,
    private readonly findCulprit: (charge: Charge) => number | undefined,
  ) {}

  admits(epoch: number, index: number, residual: number, normalizedSquare: number): boolean {
    const { kind, satellite } = this.recording.measurements;
    const passes = normalizedSquare <= this.threshold;
    if (kind[index] === MeasurementKind.turnRate) return passes;
    const source = this.sourceOf(satellite[index]);
    // A manoeuvre can explain almost any one range rate, so a satellite is judged by its ranges.
    if (kind[index] === MeasurementKind.rangeRate) {
      return passes && !source.isBarred && !source.hasJustFailed;
    }

    source.measuredAtS = this.recording.timeS[epoch];
    if (source.isBarred) {
      const isClear = normalizedSquare <= CLEAR_PASS_SHARE * this.threshold;
      source.clearPasses = isClear ? source.clearPasses + 1 : 0;
      const isNeeded = this.trusted(epoch).length < FIX_SOURCES;
      if (source.clearPasses < PASSES_TO_RETURN && !isNeeded) return false;
      source.isBarred = false;
    }
    source.hasJustFailed = !passes;
    this.failureShare += (Number(!passes) - this.failureShare) / MEMORY;
    const { residualsM } = this;
    const outcome = passes ? 'passed' : 'failed';
    residualsM.passed *= 1 - 1 / MEMORY;
    residualsM.failed *= 1 - 1 / MEMORY;
    residualsM[outcome] = Math.max(residualsM[outcome], Math.abs(residual));
    this.measuredSinceInquiry++;
    return passes;
  }

  /**
   * At the end of an epoch. A fault that grows slowly fails no residual, but makes its satellite's
   * estimated error too large for the prior: `leastPlausible` is the satellite where that is worst.
   */
  review(epoch: number, leastPlausible: Implausibility): void {
    const isSuspicious = this.failureShare > SUSPICIOUS_SHARE;
    if (!isSuspicious && leastPlausible.normalizedSquare <= this.threshold) return;
    const suspects = this.trusted(epoch).map(({ id }) => id);
    const isHopeless = this.failureShare > HOPELESS_SHARE;
    const isDue = this.measuredSinceInquiry >= CYCLES_BETWEEN_INQUIRIES * suspects.length;
    if (!isHopeless && !isDue) return;

    this.measuredSinceInquiry = 0;
    const { passed, failed } = this.residualsM;
    const doubtM = Math.max(2 * passed, isHopeless ? 2 * failed : 0, LEAST_DOUBT_M);
    let culprit: number | undefined;
    if (suspects.length > FIX_SOURCES) {
      const barred = [...this.sources.values()].filter((each) => each.isBarred).map(({ id }) => id);
      culprit = this.findCulprit({ epoch, suspects, barred, doubtM });
      if (!isSuspicious) culprit ??= suspects.find((id) => id === leastPlausible.satellite);
    }
    if (culprit !== undefined) this.bar(this.sourceOf(culprit));
    if (culprit !== undefined || isHopeless) this.restart(epoch, doubtM);
  }

  private bar(source: Source): void {
    source.isBarred = true;
    source.clearPasses = 0;
  }

  private restart(epoch: number, doubtM: number): void {
    this.restarts.set(epoch + 1, doubtM);
    this.failureShare = 0;
    for (const source of this.sources.values()) source.hasJustFailed = false;
  }

  private trusted(epoch: number): Source[] {
    const sinceS = this.recording.timeS[epoch] - RECENT_S;
    return [...this.sources.values()].filter(
      (each) => !each.isBarred && each.measuredAtS >= sinceS,
    );
  }

  private sourceOf(id: number): Source {
    let source = this.sources.get(id);
    if (!source) {
      source = {
        id,
        measuredAtS: -Infinity,
        hasJustFailed: false,
        isBarred: false,
        clearPasses: 0,
      };
      this.sources.set(id, source);
    }
    return source;
  }
}

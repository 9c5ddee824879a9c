import { LONGEST_UNBARRED_RUN } from '@shared/insight/rejections';
import { MeasurementKind, type Recording } from '@shared/run/recording';
import type { Implausibility } from '../models/satelliteErrors';
import { FIX_SOURCES, type Sources, type Verdict } from './inquiry';

/** So many clear passes in a row lift a bar. Just after a restart, anything passes a few times. */
const PASSES_TO_RETURN = 8;
/** Of the threshold: a barred source must pass by a margin, or it would come and go. */
const CLEAR_PASS_SHARE = 1 / 3;
/** The share of ranges and heights that fail is taken over about this many. */
const MEMORY = 24;
/** More than a lone outlier. */
const SUSPICIOUS_SHARE = 1.4 / MEMORY;
/** Matters are hopeless when four measurements fail in a row, or six of one source. */
const HOPELESS_SHARE = 3.6 / MEMORY;
const HOPELESS_RUN = LONGEST_UNBARRED_RUN;
const CYCLES_BETWEEN_INQUIRIES = 2;
/** A bar that leaves no source to spare leaves no failures either, so it is reviewed unasked. */
const CYCLES_BETWEEN_APPEALS = 12;
/** A closer verdict waits for the next inquiry, unless matters are hopeless. */
const LEAST_LEAD = 5;
/** A source that has been silent for longer has set. */
const RECENT_S = 90;
const LEAST_DOUBT_M = 50;

/** A satellite or the altimeter. Both counts are of its latest measurements, in a row. */
interface Source {
  measuredAtS: number;
  /** The size of its latest. */
  residualM: number;
  isBarred: boolean;
  failures: number;
  clearPasses: number;
}

/** A measurement, by its index. */
export interface Rejection {
  epoch: number;
  index: number;
}

/** `doubtM` is how far out the filter may be. */
type Inquiry = (epoch: number, doubtM: number, sources: Sources) => Verdict;

/**
 * Rejects measurements that fail a χ² test. If failures go on, either a source is found to be at
 * fault, and is barred, or the filter is. Both restart it.
 */
export class Gate {
  /** By the epoch at which it takes effect, how far out the filter may be, in m. */
  readonly restarts = new Map<number, number>();
  /** By restart, the rejections that led up to it, of sources that were then found sound. */
  readonly regrets = new Map<number, Rejection[]>();

  private readonly sources = new Map<number, Source>();
  private failureShare = 0;
  private longestRun = 0;
  private hasBarred = false;
  private latestRejections: Rejection[] = [];
  /** The largest of late that passed, fading. */
  private admittedResidualM = 0;
  private measuredSinceFailure = Infinity;
  private measuredSinceInquiry = Infinity;

  constructor(
    private readonly recording: Recording,
    private readonly threshold: number,
    private readonly inquire: Inquiry,
  ) {}

  admits(epoch: number, index: number, residual: number, normalizedSquare: number): boolean {
    const { kind, satellite } = this.recording.measurements;
    const passes = normalizedSquare <= this.threshold;
    if (kind[index] === MeasurementKind.turnRate) return passes;
    const source = this.sourceOf(satellite[index]);
    // A manoeuvre can explain almost any one range rate, so a satellite is judged by its ranges.
    if (kind[index] === MeasurementKind.rangeRate) {
      if (source.isBarred) return false;
      return this.remember(epoch, index, passes && source.failures === 0);
    }

    source.measuredAtS = this.recording.timeS[epoch];
    source.residualM = Math.abs(residual);
    if (source.isBarred) {
      const isClear = normalizedSquare <= CLEAR_PASS_SHARE * this.threshold;
      source.clearPasses = isClear ? source.clearPasses + 1 : 0;
      const isNeeded = this.recent(epoch).trusted.length < FIX_SOURCES;
      if (source.clearPasses < PASSES_TO_RETURN && !isNeeded) return false;
      source.isBarred = false;
    }
    this.note(source, passes);
    return this.remember(epoch, index, passes);
  }

  /**
   * At the end of an epoch. A fault that grows slowly fails no residual, but makes its satellite's
   * estimated error too large for the prior: `leastPlausible` is the satellite where that is worst.
   */
  review(epoch: number, leastPlausible: Implausibility): void {
    const isHopeless = this.failureShare > HOPELESS_SHARE || this.longestRun >= HOPELESS_RUN;
    const isSuspicious = isHopeless || this.failureShare > SUSPICIOUS_SHARE;
    const isImplausible = leastPlausible.normalizedSquare > this.threshold;
    if (!isSuspicious && !isImplausible && !this.hasBarred) return;
    const sources = this.recent(epoch);
    const { trusted } = sources;
    const cycles = this.measuredSinceInquiry / trusted.length;
    const isUnchecked = sources.barred.length > 0 && trusted.length <= FIX_SOURCES;
    const isDue =
      isSuspicious || isImplausible
        ? cycles >= CYCLES_BETWEEN_INQUIRIES
        : isUnchecked && cycles >= CYCLES_BETWEEN_APPEALS;
    if (!isHopeless && !isDue) return;

    this.measuredSinceInquiry = 0;
    const { barred, lead } = this.inquire(epoch, this.doubtWithout([], epoch), sources);
    if (lead < LEAST_LEAD && !isHopeless) return;

    const { satellite } = leastPlausible;
    if (isHopeless || barred !== sources.barred) {
      this.restart(epoch, barred);
    } else if (
      isImplausible &&
      !isSuspicious &&
      trusted.length > FIX_SOURCES &&
      trusted.includes(satellite)
    ) {
      // An inquiry looks too short a way back to see a slow fault.
      this.restart(epoch, [...barred, satellite]);
    }
  }

  private remember(epoch: number, index: number, isAdmitted: boolean): boolean {
    if (!isAdmitted) this.latestRejections.push({ epoch, index });
    else if (this.measuredSinceFailure > MEMORY) this.latestRejections.length = 0;
    return isAdmitted;
  }

  private note(source: Source, passes: boolean): void {
    const fadedM = this.admittedResidualM * (1 - 1 / MEMORY);
    this.admittedResidualM = Math.max(fadedM, passes ? source.residualM : 0);
    source.failures = passes ? 0 : source.failures + 1;
    this.longestRun = Math.max(this.longestRun, source.failures);
    this.failureShare += (Number(!passes) - this.failureShare) / MEMORY;
    this.measuredSinceFailure = passes ? this.measuredSinceFailure + 1 : 0;
    this.measuredSinceInquiry++;
  }

  /** How far out the filter may be, if all but these sources are sound. */
  private doubtWithout(faulty: number[], epoch: number): number {
    const { trusted, barred } = this.recent(epoch);
    const sound = [...trusted, ...barred].filter((id) => !faulty.includes(id));
    const residualsM = sound.map((id) => this.sourceOf(id).residualM);
    return Math.max(LEAST_DOUBT_M, 2 * Math.max(this.admittedResidualM, ...residualsM));
  }

  private restart(epoch: number, barred: number[]): void {
    const { satellite } = this.recording.measurements;
    const regrets = this.latestRejections.filter(({ index }) => !barred.includes(satellite[index]));
    this.restarts.set(epoch + 1, this.doubtWithout(barred, epoch));
    this.regrets.set(epoch + 1, regrets);
    this.latestRejections = [];
    this.hasBarred = barred.length > 0;
    this.failureShare = 0;
    this.longestRun = 0;
    for (const [id, source] of this.sources) {
      source.isBarred = barred.includes(id);
      source.failures = 0;
      source.clearPasses = 0;
    }
  }

  private recent(epoch: number): Sources {
    const sinceS = this.recording.timeS[epoch] - RECENT_S;
    const sources: Sources = { trusted: [], barred: [] };
    for (const [id, { isBarred, measuredAtS }] of this.sources) {
      if (measuredAtS >= sinceS) sources[isBarred ? 'barred' : 'trusted'].push(id);
    }
    return sources;
  }

  private sourceOf(id: number): Source {
    let source = this.sources.get(id);
    if (!source) {
      source = {
        measuredAtS: -Infinity,
        residualM: 0,
        isBarred: false,
        failures: 0,
        clearPasses: 0,
      };
      this.sources.set(id, source);
    }
    return source;
  }
}

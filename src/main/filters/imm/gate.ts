import { MAX_CONSECUTIVE_REJECTIONS } from '@shared/run/solution';
import { MeasurementKind, type FilterInput } from '../filterInput';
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
const HOPELESS_RUN = MAX_CONSECUTIVE_REJECTIONS;
const CYCLES_BETWEEN_INQUIRIES = 2;
/** A bar that leaves no source to spare leaves no failures either, so it is reviewed unasked. */
const CYCLES_BETWEEN_APPEALS = 12;
/** A closer verdict waits for the next inquiry, unless matters are hopeless. */
const MIN_LEAD = 5;
/** A source that has been silent for longer has set. */
const RECENT_S = 90;
const MIN_DOUBT_M = 50;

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
  /** A whole cycle, from one height to the next, has had no range, and none has come since. */
  isInOutage = false;

  private readonly sources = new Map<number, Source>();
  private failureShare = 0;
  private longestRun = 0;
  private hasBarred = false;
  private latestRejections: Rejection[] = [];
  /** The largest of late that passed, fading. */
  private admittedResidualM = 0;
  private measuredSinceFailure = Infinity;
  private measuredSinceInquiry = Infinity;
  private hasSatelliteSinceAltimeter = true;

  constructor(
    private readonly input: FilterInput,
    readonly threshold: number,
    private readonly inquire: Inquiry,
  ) {}

  /** Notes who is heard in this epoch, and lifts the bars of those without whom there is no fix. */
  beginEpoch(epoch: number): void {
    const { measurements, timeS } = this.input;
    const { firstOfEpoch, kind, source: sourceIds, value } = measurements;
    const barred: Source[] = [];
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const isJudged =
        kind[index] === MeasurementKind.pseudorange || kind[index] === MeasurementKind.altitude;
      if (!isJudged || Number.isNaN(value[index]) || !measurements.isValid[index]) continue;
      const source = this.sourceOf(sourceIds[index]);
      source.measuredAtS = timeS[epoch];
      if (source.isBarred) barred.push(source);
      this.noteOutage(kind[index] === MeasurementKind.pseudorange);
    }
    for (const source of barred) source.isBarred = this.recent(epoch).trusted.length >= FIX_SOURCES;
  }

  /** `nis` is the normalised innovation squared, ν²/S. */
  admits(index: number, nis: number): boolean {
    const { kind, source: sourceIds } = this.input.measurements;
    const passes = this.passes(index, nis);
    if (kind[index] === MeasurementKind.turnRate) return passes;
    const { isBarred, failures, clearPasses } = this.sourceOf(sourceIds[index]);
    // A manoeuvre can explain almost any one range rate, so a satellite is judged by its ranges.
    if (kind[index] === MeasurementKind.pseudorangeRate)
      return passes && !isBarred && failures === 0;
    return isBarred ? this.isClearPass(nis) && clearPasses + 1 >= PASSES_TO_RETURN : passes;
  }

  /** Whether a measurement of a source that is not barred is outside the gate. */
  fails(index: number, nis: number): boolean {
    const { kind, source: sourceIds } = this.input.measurements;
    if (this.passes(index, nis)) return false;
    return kind[index] === MeasurementKind.turnRate || !this.sourceOf(sourceIds[index]).isBarred;
  }

  /** Counts a measurement for or against its source, once the filter has settled on the epoch. */
  record(epoch: number, index: number, residual: number, nis: number): void {
    const { kind, source: sourceIds } = this.input.measurements;
    if (kind[index] === MeasurementKind.turnRate) return;
    const isAdmitted = this.admits(index, nis);
    const source = this.sourceOf(sourceIds[index]);
    if (kind[index] !== MeasurementKind.pseudorangeRate) {
      source.residualM = Math.abs(residual);
      if (source.isBarred) source.clearPasses = this.isClearPass(nis) ? source.clearPasses + 1 : 0;
      if (isAdmitted) source.isBarred = false;
      if (!source.isBarred) this.note(source, isAdmitted);
    }
    if (source.isBarred) return;
    if (!isAdmitted) this.latestRejections.push({ epoch, index });
    else if (this.measuredSinceFailure > MEMORY) this.latestRejections.length = 0;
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
    if (lead < MIN_LEAD && !isHopeless) return;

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

  /** In an outage nothing can check the altimeter or the gyro, so they are believed. */
  private passes(index: number, nis: number): boolean {
    const isOnBoard = this.input.measurements.source[index] < 0;
    return nis <= this.threshold || (isOnBoard && this.isInOutage);
  }

  private noteOutage(isSatellite: boolean): void {
    this.isInOutage = !isSatellite && !this.hasSatelliteSinceAltimeter;
    this.hasSatelliteSinceAltimeter = isSatellite;
  }

  private isClearPass(nis: number): boolean {
    return nis <= CLEAR_PASS_SHARE * this.threshold;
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
    return Math.max(MIN_DOUBT_M, 2 * Math.max(this.admittedResidualM, ...residualsM));
  }

  private restart(epoch: number, barred: number[]): void {
    const { source: sourceIds } = this.input.measurements;
    const regrets = this.latestRejections.filter(({ index }) => !barred.includes(sourceIds[index]));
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
    const sinceS = this.input.timeS[epoch] - RECENT_S;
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

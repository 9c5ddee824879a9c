import { MAX_CONSECUTIVE_REJECTIONS } from '@shared/run/solution';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { isUsable, MeasurementKind, type FilterInput } from '../filterInput';
import type { BiasTest } from '../models/satelliteErrors';
import type { Identification, Sources } from './faultIdentification';

/**
 * An excluded source is readmitted after so many clear passes in a row. Just after a reset,
 * anything passes a few times.
 */
const PASSES_TO_READMIT = 8;
/**
 * A clear pass has a NIS under this share of the threshold. Without the margin, a source would come
 * and go.
 */
const CLEAR_PASS_SHARE = 1 / 3;
/** The failure rate is a fading mean over about this many pseudoranges and altitudes. */
const WINDOW = 24;
/** A single outlier stays under this failure rate. Above it, a fault is suspected. */
const SUSPICIOUS_RATE = 1.4 / WINDOW;
/** Four failures in a row pass this rate, and force a decision. So do six in a row of one source. */
const CRITICAL_RATE = 3.6 / WINDOW;
const CYCLES_BETWEEN_TESTS = 2;
/**
 * An exclusion that leaves no redundancy causes no failures even if it is wrong, so it is retested
 * this often.
 */
const CYCLES_BETWEEN_RETESTS = 12;
/**
 * A smaller log-likelihood ratio decides nothing until the next test, unless a decision is forced.
 */
const MIN_LOG_LIKELIHOOD_RATIO = 5;
/** A satellite that has not been tracked for longer than this has set. */
const RECENT_S = 90;
const MIN_RESET_SIGMA_M = 50;

/** What is known of one satellite, or of the altimeter. */
interface SourceRecord {
  measuredAtS: number;
  /** This is the absolute value of its latest innovation. */
  innovationM: number;
  isExcluded: boolean;
  /** These two count its latest measurements, in an unbroken run. */
  failures: number;
  clearPasses: number;
}

interface Rejection {
  epoch: number;
  index: number;
}

/** Finds which sources are faulty. `resetSigmaM` is how far off the filter may be. */
export type HypothesisTest = (resetSigmaM: number, sources: Sources) => Identification;

/**
 * Fault detection and exclusion (FDE), which does for this filter what RAIM does for a single-point
 * solution.
 *
 * - Detection. The innovation gate rejects a measurement whose NIS, ν²/S, is over `threshold`. A
 *   fault is suspected if such failures go on, or if a satellite's estimated error fails its bias
 *   test.
 * - Exclusion. A hypothesis test names the faulty sources, or finds that none is, in which case the
 *   filter itself has gone wrong. Either way its covariance is reset.
 * - Readmission. An excluded source is used again once it passes the gate clearly for long enough, or
 *   when there is no fix without it.
 */
export class FaultDetection {
  /** The σ of each covariance reset in metres, by the epoch at which it takes effect. */
  readonly resets = new Map<number, number>();
  /**
   * For each reset's epoch, the measurements that were rejected although their source proved
   * healthy.
   */
  readonly falseRejections = new Map<number, Rejection[]>();
  /**
   * It is true from a cycle that had no pseudorange between two altitudes, until the next
   * pseudorange.
   */
  isInOutage = false;

  private readonly records = new Map<number, SourceRecord>();
  private failureRate = 0;
  private maxFailuresInARow = 0;
  private hasExclusion = false;
  private recentRejections: Rejection[] = [];
  /** This is the largest innovation that was accepted, decaying over the window. */
  private peakInnovationM = 0;
  private measuredSinceFailure = Infinity;
  private measuredSinceTest = Infinity;
  private hasSatelliteSinceAltimeter = true;

  constructor(
    private readonly input: FilterInput,
    readonly threshold: number,
  ) {}

  /** Notes which sources this epoch has, and readmits any without which there is no fix. */
  beginEpoch(epoch: number): void {
    const { measurements, timeS } = this.input;
    const { firstOfEpoch, kind } = measurements;
    const excluded: SourceRecord[] = [];
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const isPseudorange = kind[index] === MeasurementKind.pseudorange;
      const isCounted = isPseudorange || kind[index] === MeasurementKind.altitude;
      if (!isCounted || !isUsable(measurements, index)) continue;
      const record = this.recordAt(index);
      record.measuredAtS = timeS[epoch];
      if (record.isExcluded) excluded.push(record);
      this.isInOutage = !isPseudorange && !this.hasSatelliteSinceAltimeter;
      this.hasSatelliteSinceAltimeter = isPseudorange;
    }
    for (const record of excluded) {
      record.isExcluded = this.recentSources(epoch).included.length >= FIX_UNKNOWNS;
    }
  }

  /** Whether the filter should use the measurement, given its NIS. */
  accepts(index: number, nis: number): boolean {
    const kind = this.input.measurements.kind[index];
    const passes = this.passesGate(index, nis);
    if (kind === MeasurementKind.turnRate) return passes;
    const { isExcluded, failures, clearPasses } = this.recordAt(index);
    // A manoeuvre can explain almost any one rate, so a satellite is judged by its pseudoranges.
    if (kind === MeasurementKind.pseudorangeRate) return passes && !isExcluded && failures === 0;
    return isExcluded ? this.isClearPass(nis) && clearPasses + 1 >= PASSES_TO_READMIT : passes;
  }

  /**
   * Whether the measurement fails the innovation gate, and is of a source that is not yet excluded.
   */
  fails(index: number, nis: number): boolean {
    if (this.passesGate(index, nis)) return false;
    const isTurnRate = this.input.measurements.kind[index] === MeasurementKind.turnRate;
    return isTurnRate || !this.recordAt(index).isExcluded;
  }

  /** Counts a measurement for or against its source, once the epoch's update is final. */
  count(epoch: number, index: number, innovation: number, nis: number): void {
    const kind = this.input.measurements.kind[index];
    if (kind === MeasurementKind.turnRate) return;
    const isAccepted = this.accepts(index, nis);
    const record = this.recordAt(index);
    if (kind !== MeasurementKind.pseudorangeRate) {
      record.innovationM = Math.abs(innovation);
      if (record.isExcluded) {
        record.clearPasses = this.isClearPass(nis) ? record.clearPasses + 1 : 0;
      }
      if (isAccepted) record.isExcluded = false;
      if (!record.isExcluded) this.updateStatistics(record, isAccepted);
    }
    if (record.isExcluded) return;
    if (!isAccepted) this.recentRejections.push({ epoch, index });
    else if (this.measuredSinceFailure > WINDOW) this.recentRejections.length = 0;
  }

  /** At the end of an epoch, runs the hypothesis test if it is due, and acts on its result. */
  review(epoch: number, worstBias: BiasTest, test: HypothesisTest): void {
    const isCritical =
      this.failureRate > CRITICAL_RATE || this.maxFailuresInARow >= MAX_CONSECUTIVE_REJECTIONS;
    const isSuspicious = isCritical || this.failureRate > SUSPICIOUS_RATE;
    const failsBiasTest = worstBias.statistic > this.threshold;
    if (!isSuspicious && !failsBiasTest && !this.hasExclusion) return;
    const sources = this.recentSources(epoch);
    const { included } = sources;
    const cycles = this.measuredSinceTest / included.length;
    const hasRedundancy = included.length > FIX_UNKNOWNS;
    const isDue =
      isSuspicious || failsBiasTest
        ? cycles >= CYCLES_BETWEEN_TESTS
        : sources.excluded.length > 0 && !hasRedundancy && cycles >= CYCLES_BETWEEN_RETESTS;
    if (!isCritical && !isDue) return;

    this.measuredSinceTest = 0;
    const { excluded, logLikelihoodRatio } = test(this.resetSigmaM(epoch, []), sources);
    if (logLikelihoodRatio < MIN_LOG_LIKELIHOOD_RATIO && !isCritical) return;

    const { satellite } = worstBias;
    if (isCritical || excluded !== sources.excluded) {
      this.reset(epoch, excluded);
    } else if (failsBiasTest && !isSuspicious && hasRedundancy && included.includes(satellite)) {
      // The hypothesis test looks back over too short a time to see a fault that grows slowly.
      this.reset(epoch, [...excluded, satellite]);
    }
  }

  /** In an outage nothing can check the altimeter or the gyro, so they always pass. */
  private passesGate(index: number, nis: number): boolean {
    const isSatellite = this.input.measurements.source[index] >= 0;
    return nis <= this.threshold || (!isSatellite && this.isInOutage);
  }

  private isClearPass(nis: number): boolean {
    return nis <= CLEAR_PASS_SHARE * this.threshold;
  }

  private updateStatistics(record: SourceRecord, passes: boolean): void {
    const decayedM = this.peakInnovationM * (1 - 1 / WINDOW);
    this.peakInnovationM = Math.max(decayedM, passes ? record.innovationM : 0);
    record.failures = passes ? 0 : record.failures + 1;
    this.maxFailuresInARow = Math.max(this.maxFailuresInARow, record.failures);
    this.failureRate += (Number(!passes) - this.failureRate) / WINDOW;
    this.measuredSinceFailure = passes ? this.measuredSinceFailure + 1 : 0;
    this.measuredSinceTest++;
  }

  /**
   * The filter may be off by twice the largest recent innovation of the sources that are not
   * faulty.
   */
  private resetSigmaM(epoch: number, faulty: number[]): number {
    const { included, excluded } = this.recentSources(epoch);
    const healthy = [...included, ...excluded].filter((source) => !faulty.includes(source));
    const innovationsM = healthy.map((source) => this.recordOf(source).innovationM);
    return Math.max(MIN_RESET_SIGMA_M, 2 * Math.max(this.peakInnovationM, ...innovationsM));
  }

  private reset(epoch: number, excluded: number[]): void {
    const { measurements } = this.input;
    const isFalse = ({ index }: Rejection): boolean =>
      !excluded.includes(measurements.source[index]);
    this.resets.set(epoch + 1, this.resetSigmaM(epoch, excluded));
    this.falseRejections.set(epoch + 1, this.recentRejections.filter(isFalse));
    this.recentRejections = [];
    this.hasExclusion = excluded.length > 0;
    this.failureRate = 0;
    this.maxFailuresInARow = 0;
    for (const [source, record] of this.records) {
      record.isExcluded = excluded.includes(source);
      record.failures = 0;
      record.clearPasses = 0;
    }
  }

  private recentSources(epoch: number): Sources {
    const sinceS = this.input.timeS[epoch] - RECENT_S;
    const sources: Sources = { included: [], excluded: [] };
    for (const [source, { isExcluded, measuredAtS }] of this.records) {
      if (measuredAtS >= sinceS) sources[isExcluded ? 'excluded' : 'included'].push(source);
    }
    return sources;
  }

  private recordAt(index: number): SourceRecord {
    return this.recordOf(this.input.measurements.source[index]);
  }

  private recordOf(source: number): SourceRecord {
    let record = this.records.get(source);
    if (!record) {
      record = {
        measuredAtS: -Infinity,
        innovationM: 0,
        isExcluded: false,
        failures: 0,
        clearPasses: 0,
      };
      this.records.set(source, record);
    }
    return record;
  }
}

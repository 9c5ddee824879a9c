import { MeasurementKind, type FilterInput } from '../filterInput';
import { Usage, type InnovationColumns } from '@shared/run/solution';
import { IteratedUpdate } from '../iteratedUpdate';
import type { System } from '../system';
import type { Gate } from './gate';
import type { ModeBank } from './modeBank';

/** Within four σ of its prediction. */
const STEADY_HEIGHT_NIS = 16;

/** How well the measurements of an epoch fit the prediction and one another. */
export class EpochFit {
  /** One that fails the gate counts as an outlier. */
  logLikelihood = 0;
  /** How many satellites were heard. */
  satellites = 0;
  /** Those that failed the gate, and are not barred already. */
  readonly failedSatellites = new Set<number>();
  /** How many range rates were used. */
  usedRates = 0;
  /** Whether a range rate failed the gate, which means that no mode can explain it. */
  hasFailedRate = false;
  /** Whether, in an outage, the altimeter shows a climb or a descent that was not predicted. */
  hasUnexpectedHeight = false;
}

/**
 * Updates a bank of modes with the measurements of one epoch that the gate admits. The gate learns
 * nothing of it until `commit`, so an epoch can be tried under several hypotheses.
 */
export class EpochUpdate {
  private readonly iteration: IteratedUpdate;
  /** The normalised innovation squared of each measurement of the last pass, by index, in order. */
  private readonly nis = new Map<number, number>();
  private fit = new EpochFit();

  constructor(
    private readonly input: FilterInput,
    system: System,
    private readonly bank: ModeBank,
    private readonly gate: Gate,
    private readonly innovations: InnovationColumns,
  ) {
    this.iteration = new IteratedUpdate(system, bank);
  }

  run(epoch: number): EpochFit {
    this.iteration.run(() => this.pass(epoch));
    return this.fit;
  }

  commit(epoch: number): void {
    for (const [index, nis] of this.nis) {
      this.gate.record(epoch, index, this.innovations.value[index], nis);
    }
  }

  /** Rates go first: they show a manoeuvre before the ranges do, which can then be judged by it. */
  private pass(epoch: number): void {
    this.nis.clear();
    this.fit = new EpochFit();
    const { firstOfEpoch, kind } = this.input.measurements;
    const end = firstOfEpoch[epoch + 1];
    for (let i = firstOfEpoch[epoch]; i < end; i++) if (isRate(kind[i])) this.measure(epoch, i);
    for (let i = firstOfEpoch[epoch]; i < end; i++) if (!isRate(kind[i])) this.measure(epoch, i);
  }

  private measure(epoch: number, index: number): void {
    const { bank, fit, gate, iteration, innovations } = this;
    const { value, source } = this.input.measurements;
    const isLost = Number.isNaN(value[index]);
    const observation = isLost ? null : iteration.observe(epoch, index);
    if (!observation) {
      innovations.usage[index] = isLost ? Usage.lost : Usage.unused;
      return;
    }
    const { kind, residual } = observation;
    const variance = bank.residualVariance(observation);
    // A rate may be the first sign of a manoeuvre, so any mode may speak for it.
    const nis = isRate(kind) ? bank.leastNormalizedSquare(observation) : residual ** 2 / variance;
    const isAdmitted = gate.admits(index, nis);
    innovations.value[index] = residual;
    innovations.variance[index] = variance;
    innovations.usage[index] = isAdmitted ? Usage.used : Usage.rejected;
    this.nis.set(index, nis);
    if (kind === MeasurementKind.pseudorange) fit.satellites++;
    if (kind === MeasurementKind.pseudorangeRate && isAdmitted) fit.usedRates++;

    const hasFailed = gate.fails(index, nis);
    if (hasFailed && source[index] >= 0) {
      fit.failedSatellites.add(source[index]);
      fit.hasFailedRate ||= kind === MeasurementKind.pseudorangeRate;
    }
    if (isAdmitted) {
      // A steady height does not show that the aircraft flies straight, so alone it favours no mode.
      const isLoneHeight = kind === MeasurementKind.altitude && gate.isInOutage;
      if (isLoneHeight) fit.hasUnexpectedHeight = nis > STEADY_HEIGHT_NIS;
      fit.logLikelihood += bank.update(observation, !isLoneHeight || fit.hasUnexpectedHeight);
      iteration.rectify(bank.center());
    } else if (hasFailed) {
      fit.logLikelihood += outlierLogDensity(residual, variance, gate.threshold);
    }
  }
}

/** The normal density at the edge of the gate, which falls off beyond it as a Cauchy density does. */
function outlierLogDensity(residual: number, variance: number, threshold: number): number {
  const atEdge = -(threshold + Math.log(2 * Math.PI * variance)) / 2;
  return atEdge - Math.log(residual ** 2 / variance / threshold);
}

function isRate(kind: number): boolean {
  return kind === MeasurementKind.pseudorangeRate || kind === MeasurementKind.turnRate;
}

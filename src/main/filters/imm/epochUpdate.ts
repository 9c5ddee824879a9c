import { Usage, type InnovationColumns } from '@shared/run/solution';
import { MeasurementKind, usageOfSkipped, type FilterInput } from '../filterInput';
import { IteratedUpdate } from '../kalman/iteratedUpdate';
import type { StateSpaceModel } from '../models/stateSpaceModel';
import type { FaultDetection } from './faultDetection';
import type { ModeBank } from './modeBank';

/** An altitude within four σ of its prediction shows no change of climb. */
const STEADY_ALTITUDE_NIS = 16;

/** How well the measurements of an epoch fit the prediction and one another. */
export class EpochFit {
  /** A measurement that fails the innovation gate adds the log-density of an outlier. */
  logLikelihood = 0;
  trackedSatellites = 0;
  /** These failed the innovation gate, and were not excluded already. */
  readonly failedSatellites = new Set<number>();
  usedPseudorangeRates = 0;
  /** Whether a pseudorange rate failed the gate, which means that no mode can explain it. */
  hasFailedRate = false;
  /** Whether, in an outage, the altimeter shows a climb or a descent that was not predicted. */
  hasUnexpectedAltitude = false;
}

/**
 * Updates the modes with those measurements of one epoch that FDE accepts. FDE learns nothing of the
 * result until `commit`, so an epoch can be tried under several hypotheses.
 */
export class EpochUpdate {
  private readonly iteration: IteratedUpdate;
  /**
   * This has the NIS of each measurement of the last pass by its index, in the order of processing.
   */
  private readonly nis = new Map<number, number>();
  private fit = new EpochFit();

  constructor(
    private readonly input: FilterInput,
    model: StateSpaceModel,
    private readonly bank: ModeBank,
    private readonly faults: FaultDetection,
  ) {
    this.iteration = new IteratedUpdate(model, bank);
  }

  run(epoch: number, innovations: InnovationColumns): EpochFit {
    this.iteration.run(() => this.pass(epoch, innovations));
    return this.fit;
  }

  commit(epoch: number, innovations: InnovationColumns): void {
    for (const [index, nis] of this.nis) {
      this.faults.count(epoch, index, innovations.value[index], nis);
    }
  }

  /**
   * The rates go first. They show a manoeuvre sooner, and the pseudoranges are then gated with it
   * in mind.
   */
  private pass(epoch: number, innovations: InnovationColumns): void {
    this.nis.clear();
    this.fit = new EpochFit();
    const { firstOfEpoch, kind } = this.input.measurements;
    const [first, end] = [firstOfEpoch[epoch], firstOfEpoch[epoch + 1]];
    for (let i = first; i < end; i++) if (isRate(kind[i])) this.updateWith(epoch, i, innovations);
    for (let i = first; i < end; i++) if (!isRate(kind[i])) this.updateWith(epoch, i, innovations);
  }

  private updateWith(epoch: number, index: number, innovations: InnovationColumns): void {
    const { bank, fit, faults, iteration } = this;
    const { value, source } = this.input.measurements;
    const measurement = iteration.linearize(epoch, index);
    if (!measurement) {
      innovations.usage[index] = usageOfSkipped(value[index]);
      return;
    }
    // The bank is centred on the nominal state, so the prefit residual is the mixture's innovation.
    const { kind, prefitResidual: innovation } = measurement;
    const variance = bank.innovationVariance(measurement);
    // A rate may be the first sign of a manoeuvre, so it passes if any one mode explains it.
    const nis = isRate(kind) ? bank.minNis(measurement) : innovation ** 2 / variance;
    const isAccepted = faults.accepts(index, nis);
    innovations.value[index] = innovation;
    innovations.variance[index] = variance;
    innovations.usage[index] = isAccepted ? Usage.used : Usage.rejected;
    this.nis.set(index, nis);
    if (kind === MeasurementKind.pseudorange) fit.trackedSatellites++;
    if (kind === MeasurementKind.pseudorangeRate && isAccepted) fit.usedPseudorangeRates++;

    const hasFailed = faults.fails(index, nis);
    if (hasFailed && source[index] >= 0) {
      fit.failedSatellites.add(source[index]);
      fit.hasFailedRate ||= kind === MeasurementKind.pseudorangeRate;
    }
    if (isAccepted) {
      // A steady altitude does not show that the aircraft flies straight, so alone it favours no mode.
      const isLoneAltitude = kind === MeasurementKind.altitude && faults.isInOutage;
      if (isLoneAltitude) fit.hasUnexpectedAltitude = nis > STEADY_ALTITUDE_NIS;
      fit.logLikelihood += bank.update(measurement, !isLoneAltitude || fit.hasUnexpectedAltitude);
      iteration.rectify(bank.center());
    } else if (hasFailed) {
      fit.logLikelihood += outlierLogDensity(innovation, variance, faults.threshold);
    }
  }
}

/** An outlier has the normal density at the edge of the gate, which falls off beyond it as 1/ν². */
function outlierLogDensity(innovation: number, variance: number, threshold: number): number {
  const atEdge = -(threshold + Math.log(2 * Math.PI * variance)) / 2;
  return atEdge - Math.log(innovation ** 2 / variance / threshold);
}

function isRate(kind: number): boolean {
  return kind === MeasurementKind.pseudorangeRate || kind === MeasurementKind.turnRate;
}

import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import type { FilterInput } from '../filterInput';
import { Checkpoint } from '../kalman/core';
import { manoeuvreNoise, ModeMotion, type Dynamics } from '../models/modeMotion';
import { NominalState } from '../models/state';
import type { EpochFit } from './epochUpdate';
import type { ModeBank } from './modeBank';

/** The largest change of velocity that is tried is what 20 g gives, up to 1000 m/s. */
const MAX_ACCELERATION_MPS2 = 200;
const MAX_VELOCITY_CHANGE_MPS = 1000;
/** These shares of that largest change are tried in turn. */
const SIZES = [1, 1 / 4, 1 / 16, 1 / 64];
/**
 * This share of the noise is jerk. The rest is white acceleration, for a turn that begins or ends
 * within a step.
 */
const JERK_SHARE = 1 / 2;
/**
 * With one channel, two satellites count as failing together if their rates fail within so many
 * epochs.
 */
const COINCIDENCE_EPOCHS = 5;
/**
 * In a longer time a vehicle can swerve and be back on its course, which the pseudorange rates do
 * not show.
 */
const MAX_STEADY_SPAN_S = 3;
/** The motion is steady only if the noisiest mode is less probable than this. */
const MAX_STEADY_PROBABILITY = 0.01;

/**
 * A manoeuvre is process noise on top of the noisiest mode's. Each term has its own start, and all
 * end together.
 */
type Manoeuvre = { startS: number; noise: Dynamics }[];

/** They are keyed by the time at which each ends, which is that of the epoch that showed it. */
export type Manoeuvres = Map<number, Manoeuvre>;

/**
 * Tells faulty measurements from a manoeuvre that no mode allows for, by a generalised likelihood
 * ratio test. When a measurement fails the innovation gate, the epoch is updated again with extra
 * process noise Q of several sizes. With μ the probability of the noisiest mode, there was a
 * manoeuvre if
 *
 *     max over Q of  μ p(z | Q)  >  p(z | no manoeuvre, with the failed measurements as outliers)
 *
 * and the measurements then pass the gate. A satellite that disagrees with the others still fails.
 */
export class ManoeuvreDetector {
  private readonly prediction: Checkpoint;
  private readonly predictedNominal: NominalState;
  private lastTrackedS: number;
  private lastFailedRate = { epoch: -Infinity, satellite: NaN };

  constructor(
    private readonly input: FilterInput,
    private readonly nominal: NominalState,
    private readonly bank: ModeBank,
    /** The detector adds the manoeuvres that it finds to this map. */
    private readonly manoeuvres: Manoeuvres,
  ) {
    this.prediction = new Checkpoint(bank.arrays);
    this.predictedNominal = new NominalState(input.earth, nominal.state.length);
    this.lastTrackedS = input.timeS[0];
  }

  /** Calls `update` until the bank holds the result of the likeliest hypothesis. */
  update(epoch: number, update: () => EpochFit): EpochFit {
    const nowS = this.input.timeS[epoch];
    this.prediction.save();
    this.predictedNominal.copy(this.nominal);
    let fit = update();
    if (epoch > 0 && this.suspectsManoeuvre(epoch, fit)) {
      const manoeuvre = this.likeliestManoeuvre(epoch, fit, update);
      this.restorePrediction();
      if (manoeuvre) {
        this.manoeuvres.set(nowS, manoeuvre);
        addManoeuvre(this.bank, manoeuvre, nowS);
      }
      fit = update();
    }
    if (fit.trackedSatellites > 0) this.lastTrackedS = nowS;
    return fit;
  }

  /** One satellite alone cannot tell a manoeuvre from a fault of its own. */
  private suspectsManoeuvre(epoch: number, fit: EpochFit): boolean {
    if (fit.hasUnexpectedAltitude) return true;
    if (fit.trackedSatellites > 1) {
      return fit.failedSatellites.size > 0 && !this.isSteadyByDoppler(epoch, fit);
    }
    if (!fit.hasFailedRate) return false;
    const { firstOfEpoch, source } = this.input.measurements;
    const satellite = source[firstOfEpoch[epoch]];
    const before = this.lastFailedRate;
    this.lastFailedRate = { epoch, satellite };
    return satellite !== before.satellite && epoch - before.epoch <= COINCIDENCE_EPOCHS;
  }

  /**
   * Pseudoranges that jump while their rates show steady motion are multipath, however well they
   * agree.
   */
  private isSteadyByDoppler(
    epoch: number,
    { usedPseudorangeRates, hasFailedRate }: EpochFit,
  ): boolean {
    if (hasFailedRate || usedPseudorangeRates < FIX_UNKNOWNS) return false;
    const isBrief = this.input.timeS[epoch] - this.lastTrackedS <= MAX_STEADY_SPAN_S;
    return isBrief && this.bank.noisiestProbability < MAX_STEADY_PROBABILITY;
  }

  /** `nullFit` is the fit with no manoeuvre. */
  private likeliestManoeuvre(
    epoch: number,
    nullFit: EpochFit,
    update: () => EpochFit,
  ): Manoeuvre | undefined {
    const nowS = this.input.timeS[epoch];
    // One faulty source may go on failing, if others failed with it and now pass.
    const allowedFailures = nullFit.failedSatellites.size > 1 ? 1 : 0;
    let likeliest: Manoeuvre | undefined;
    let bestLogLikelihood = nullFit.logLikelihood;
    for (const size of SIZES) {
      const manoeuvre = this.manoeuvreOf(size, epoch, nullFit.trackedSatellites > 0);
      this.restorePrediction();
      const logPrior = Math.log(this.bank.noisiestProbability);
      addManoeuvre(this.bank, manoeuvre, nowS);
      const { failedSatellites, logLikelihood } = update();
      if (failedSatellites.size > allowedFailures) break;
      if (logPrior + logLikelihood <= bestLogLikelihood) continue;
      likeliest = manoeuvre;
      bestLogLikelihood = logPrior + logLikelihood;
    }
    return likeliest;
  }

  /** The manoeuvre spans the last step, and any time before it in which no satellite was tracked. */
  private manoeuvreOf(size: number, epoch: number, hasSatellites: boolean): Manoeuvre {
    const { timeS } = this.input;
    const startsS = new Set([timeS[epoch - 1]]);
    if (hasSatellites) startsS.add(this.lastTrackedS);
    return [...startsS].map((startS) => {
      const spanS = timeS[epoch] - startS;
      const largestMps = Math.min(MAX_ACCELERATION_MPS2 * spanS, MAX_VELOCITY_CHANGE_MPS);
      const noise = manoeuvreNoise(size * largestMps, spanS, JERK_SHARE);
      // The altimeter alone shows only what the height did.
      if (!hasSatellites) noise.level = { jerkM2ps5: 0, accelerationM2ps3: 0 };
      return { startS, noise };
    });
  }

  private restorePrediction(): void {
    this.prediction.restore();
    this.nominal.copy(this.predictedNominal);
  }
}

/** Adds the manoeuvre's process noise to the bank's prediction for the time `nowS`. */
export function addManoeuvre(bank: ModeBank, manoeuvre: Manoeuvre, nowS: number): void {
  const core = bank.switchToNoisiest();
  for (const { startS, noise } of manoeuvre) {
    const motion = new ModeMotion(() => noise);
    motion.fillNoises(noise, nowS - startS);
    core.addNoise(motion.noises, 1);
  }
}

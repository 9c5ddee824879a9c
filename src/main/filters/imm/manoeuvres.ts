import { ALTIMETER, type FilterInput } from '../filterInput';
import { Checkpoint } from '../core/kalman';
import { ModeMotion, unseenManoeuvre, type Dynamics } from '../models/modeMotion';
import { NominalState } from '../nominalState';
import type { EpochFit } from './epochUpdate';
import { FIX_SOURCES } from './inquiry';
import type { ModeBank } from './modeBank';

/** The largest change of velocity that is tried is what 20 g gives, up to 1000 m/s. */
const MAX_ACCELERATION_MPS2 = 200;
const MAX_VELOCITY_CHANGE_MPS = 1000;
/** The sizes that are tried, as shares of that largest. */
const SIZES = [1, 1 / 4, 1 / 16, 1 / 64];
/** The rest is white acceleration, for a turn that begins or ends within a step. */
const JERK_SHARE = 1 / 2;
/** With one channel, two satellites disagree together if their rates fail within so many epochs. */
const TOGETHER_EPOCHS = 5;
/** In a longer time a vehicle can swerve and be back on its course, which range rates do not show. */
const MAX_STEADY_SPAN_S = 3;
/** Of the roughest mode. */
const MAX_STEADY_PROBABILITY = 0.01;

/** Process noises on top of the roughest mode's, each from its own start up to one epoch. */
type Manoeuvre = { startS: number; noise: Dynamics }[];

/** By the time of the epoch that showed each. */
export type Manoeuvres = Map<number, Manoeuvre>;

/**
 * Tells a manoeuvre that no mode allows for from faulty measurements, by a generalised likelihood
 * ratio test. When a measurement fails the innovation gate, the epoch is updated again with more
 * process noise, of several sizes. The motion is at fault if the measurements then agree with one
 * another, and are likelier so than as outliers. A satellite that is wrong alone still fails.
 */
export class ManoeuvreDetector {
  private readonly prediction: Checkpoint;
  private readonly predictedPoint: NominalState;
  private lastHeardS: number;
  private lastFailedRate = { epoch: -Infinity, satellite: ALTIMETER };

  constructor(
    private readonly input: FilterInput,
    private readonly nominal: NominalState,
    private readonly bank: ModeBank,
    /** Those that are found are added to it. */
    private readonly manoeuvres: Manoeuvres,
  ) {
    this.prediction = new Checkpoint(bank.arrays);
    this.predictedPoint = new NominalState(input.earth, nominal.state.length);
    this.lastHeardS = input.timeS[0];
  }

  /** Calls `update` until the bank holds the result of the likeliest hypothesis. */
  update(epoch: number, update: () => EpochFit): EpochFit {
    const nowS = this.input.timeS[epoch];
    this.prediction.save();
    this.predictedPoint.copy(this.nominal);
    let fit = update();
    if (epoch > 0 && this.isMotionInDoubt(epoch, fit)) {
      const manoeuvre = this.likeliestManoeuvre(epoch, fit, update);
      this.restorePrediction();
      if (manoeuvre) {
        this.manoeuvres.set(nowS, manoeuvre);
        addManoeuvre(this.bank, manoeuvre, nowS);
      }
      fit = update();
    }
    if (fit.satellites > 0) this.lastHeardS = nowS;
    return fit;
  }

  /** One satellite alone cannot tell a manoeuvre from a fault of its own. */
  private isMotionInDoubt(epoch: number, fit: EpochFit): boolean {
    if (fit.hasUnexpectedHeight) return true;
    if (fit.satellites > 1) {
      return fit.failedSatellites.size > 0 && !this.isSteadyByDoppler(epoch, fit);
    }
    if (!fit.hasFailedRate) return false;
    const { firstOfEpoch, source } = this.input.measurements;
    const heard = source[firstOfEpoch[epoch]];
    const before = this.lastFailedRate;
    this.lastFailedRate = { epoch, satellite: heard };
    return heard !== before.satellite && epoch - before.epoch <= TOGETHER_EPOCHS;
  }

  /** Ranges that jump while the range rates show steady motion are multipath, however well they agree. */
  private isSteadyByDoppler(epoch: number, { usedRates, hasFailedRate }: EpochFit): boolean {
    if (hasFailedRate || usedRates < FIX_SOURCES) return false;
    const isBrief = this.input.timeS[epoch] - this.lastHeardS <= MAX_STEADY_SPAN_S;
    return isBrief && this.bank.roughestProbability < MAX_STEADY_PROBABILITY;
  }

  private likeliestManoeuvre(
    epoch: number,
    withoutOne: EpochFit,
    update: () => EpochFit,
  ): Manoeuvre | undefined {
    const nowS = this.input.timeS[epoch];
    // One faulty source may go on failing, if others failed with it and now pass.
    const allowedFailures = withoutOne.failedSatellites.size > 1 ? 1 : 0;
    let likeliest: Manoeuvre | undefined;
    let bestLogLikelihood = withoutOne.logLikelihood;
    for (const size of SIZES) {
      const manoeuvre = this.manoeuvreOf(size, epoch, withoutOne.satellites > 0);
      this.restorePrediction();
      const logPrior = Math.log(this.bank.roughestProbability);
      addManoeuvre(this.bank, manoeuvre, nowS);
      const { failedSatellites, logLikelihood } = update();
      if (failedSatellites.size > allowedFailures) break;
      if (logPrior + logLikelihood <= bestLogLikelihood) continue;
      likeliest = manoeuvre;
      bestLogLikelihood = logPrior + logLikelihood;
    }
    return likeliest;
  }

  /** It takes up the last step, and any time before it in which no satellite was heard. */
  private manoeuvreOf(size: number, epoch: number, hasSatellites: boolean): Manoeuvre {
    const { timeS } = this.input;
    const startsS = new Set([timeS[epoch - 1]]);
    if (hasSatellites) startsS.add(this.lastHeardS);
    return [...startsS].map((startS) => {
      const spanS = timeS[epoch] - startS;
      const largestMps = Math.min(MAX_ACCELERATION_MPS2 * spanS, MAX_VELOCITY_CHANGE_MPS);
      const noise = unseenManoeuvre(size * largestMps, spanS, JERK_SHARE);
      // The altimeter alone shows only what the height did.
      if (!hasSatellites) noise.level = { jerkM2ps5: 0, accelerationM2ps3: 0 };
      return { startS, noise };
    });
  }

  private restorePrediction(): void {
    this.prediction.restore();
    this.nominal.copy(this.predictedPoint);
  }
}

/** To a prediction for the time `nowS`. */
export function addManoeuvre(bank: ModeBank, manoeuvre: Manoeuvre, nowS: number): void {
  const core = bank.switchToRoughest();
  for (const { startS, noise } of manoeuvre) {
    const motion = new ModeMotion(() => noise);
    motion.fillNoises(noise, nowS - startS);
    core.addNoise(motion.noises, 1);
  }
}

/**
 * The adaptation rules of the study's chapter 7. Each enlarges the covariance when the innovations
 * ν are larger than their predicted variance S = H P Hᵀ + R, as they are at the start of a
 * manoeuvre.
 */
import { emptyColumns, type Columns } from '@shared/columns';
import { clamp } from '@shared/numbers';
import { MeasurementKind } from '../filterInput';
import type { MotionModel } from '../models/state';
import type { StudyErrors } from '../models/studyErrors';
import { KalmanCore, LinearizedMeasurement, type NoiseSource } from './core';

export interface AdaptationRule {
  /** `record` writes what the rule did at each epoch into these columns. */
  readonly diagnostics: Columns<string>;
  /** It may change P or the noise densities, once the innovation is known and before it is used. */
  beforeUpdate(core: KalmanCore, measurement: LinearizedMeasurement, isFirstOfEpoch: boolean): void;
  record(epoch: number): void;
}

/** The models whose noises a rule may change, and the number of epochs that it will record. */
export interface AdaptationTarget {
  motion: MotionModel;
  errors: StudyErrors;
  epochs: number;
}

/** ν² − S, whose mean is zero if the filter's covariance is right. */
function excessVariance(core: KalmanCore, measurement: LinearizedMeasurement): number {
  return core.innovationOf(measurement) ** 2 - core.innovationVariance(measurement);
}

interface QEstimatorSettings {
  noises: 'all' | 'motion';
  wa: number;
  wAltimeter: number;
  wClockBias: number;
  wClockDrift: number;
}

const MIN_DENSITY = 1e-14;
const FORGETTING_FACTOR = 0.9;

/**
 * The Q-estimator (section 7.2) is a second Kalman filter. Its states q are the spectral densities of
 * the first filter's process noise, with the covariance C, and it measures them by Δ = ν² − S:
 *
 *     C ← C + W                    T ← 0.9 T + Δ²
 *     M = C Jᵀ/(J C Jᵀ + T)        q ← q + M Δ        C ← C − M J C
 *
 * Its Jacobian is Jᵢ = H Qᵢ Hᵀ, where Qᵢ is the process noise of a unit of qᵢ (Eq. 7.7). T
 * estimates the variance of Δ (Eq. 7.11). C starts at 0.
 */
export class QEstimatorRule implements AdaptationRule {
  readonly diagnostics: Columns<string>;

  private readonly sources: NoiseSource[];
  /** This is the diagonal of W, the variance by which q may change between measurements. */
  private readonly walkVariances: number[];
  private readonly columns: Float64Array[];
  /** Its covariance is C, and its perturbation is the change of q. */
  private readonly densities: KalmanCore;
  private readonly squaredInnovation: LinearizedMeasurement;

  constructor(settings: QEstimatorSettings, { motion, errors, epochs }: AdaptationTarget) {
    const estimated: [name: string, source: NoiseSource, walkVariance: number][] = [
      ['qNorth', motion.axisNoises[0], settings.wa],
      ['qEast', motion.axisNoises[1], settings.wa],
      ['qDown', motion.axisNoises[2], settings.wa],
    ];
    if (settings.noises === 'all') {
      estimated.push(
        ['qAltimeter', errors.altimeterNoise, settings.wAltimeter],
        ['qClockBias', errors.clockBiasNoise, settings.wClockBias],
        ['qClockDrift', errors.clockDriftNoise, settings.wClockDrift],
      );
    }
    const names = estimated.map(([name]) => name);
    this.diagnostics = emptyColumns(names, epochs);
    this.columns = Object.values(this.diagnostics);
    this.sources = estimated.map(([, source]) => source);
    this.walkVariances = estimated.map(([, , walkVariance]) => walkVariance);
    this.densities = new KalmanCore(estimated.length);
    this.squaredInnovation = new LinearizedMeasurement(estimated.length);
    for (const source of this.sources) source.isEstimated = true;
  }

  /** P already holds this step's Q, so a new density takes effect at the next prediction. */
  beforeUpdate(core: KalmanCore, measurement: LinearizedMeasurement): void {
    const { sources, densities, squaredInnovation } = this;
    const { size, covariance, perturbation } = densities;
    squaredInnovation.jacobian.clear();
    for (let i = 0; i < size; i++) {
      covariance[i * size + i] += this.walkVariances[i];
      squaredInnovation.jacobian.put(i, sources[i].unitNoise.quadraticForm(measurement.jacobian));
    }
    const excess = excessVariance(core, measurement);
    squaredInnovation.prefitResidual = excess;
    squaredInnovation.noiseVariance =
      FORGETTING_FACTOR * squaredInnovation.noiseVariance + excess * excess;
    densities.update(squaredInnovation);

    for (let i = 0; i < size; i++) {
      sources[i].density = Math.max(MIN_DENSITY, sources[i].density + perturbation[i]);
      perturbation[i] = 0;
    }
  }

  record(epoch: number): void {
    for (let i = 0; i < this.sources.length; i++) this.columns[i][epoch] = this.sources[i].density;
  }
}

interface AgeWeightingSettings {
  mode: 'all' | 'no-rates';
  sMax: number;
}

/**
 * Adaptive age-weighting (section 7.3), a fading-memory filter. Before each measurement it scales
 * all of P by the factor that would make S equal ν² (Eq. 7.16 and 7.17):
 *
 *     P ← s P,   where s = (ν² − R)/(H P Hᵀ), kept between 1 and sMax
 */
export class AgeWeightingRule implements AdaptationRule {
  readonly diagnostics: Columns<'ageWeight'>;
  /** This is the product of this epoch's factors. */
  private ageWeight = 1;

  constructor(
    private readonly settings: AgeWeightingSettings,
    { epochs }: AdaptationTarget,
  ) {
    this.diagnostics = emptyColumns(['ageWeight'], epochs);
  }

  beforeUpdate(core: KalmanCore, measurement: LinearizedMeasurement): void {
    const { mode, sMax } = this.settings;
    const { kind, noiseVariance } = measurement;
    if (mode === 'no-rates' && kind === MeasurementKind.pseudorangeRate) return;
    const stateVariance = core.innovationVariance(measurement) - noiseVariance;
    if (stateVariance <= 0) return;

    const wanted = (core.innovationOf(measurement) ** 2 - noiseVariance) / stateVariance;
    const factor = clamp(wanted, 1, sMax);
    core.scaleCovariance(factor);
    this.ageWeight *= factor;
  }

  record(epoch: number): void {
    this.diagnostics.ageWeight[epoch] = this.ageWeight;
    this.ageWeight = 1;
  }
}

/**
 * Adaptive process noise weighting (section 7.4). It weights the Q of the latest step by the factor
 * that would make S equal ν² (Eq. 7.18 and 7.19). As P already holds Q once, that is
 *
 *     P ← P + (s − 1) Q,   where s = 1 + (ν² − S)/(H Q Hᵀ), kept between 0 and sMax
 */
export class NoiseWeightingRule implements AdaptationRule {
  readonly diagnostics: Columns<'noiseWeight'>;
  private readonly noises: NoiseSource[];
  private noiseWeight = 1;

  constructor(
    private readonly settings: { sMax: number },
    { motion, errors, epochs }: AdaptationTarget,
  ) {
    this.diagnostics = emptyColumns(['noiseWeight'], epochs);
    this.noises = [...motion.noises, ...errors.noises];
  }

  /** Only the measurement straight after a prediction has a Q to weight. */
  beforeUpdate(
    core: KalmanCore,
    measurement: LinearizedMeasurement,
    isFirstOfEpoch: boolean,
  ): void {
    if (!isFirstOfEpoch) return;
    let noiseVariance = 0;
    for (const { density, unitNoise } of this.noises) {
      noiseVariance += density * unitNoise.quadraticForm(measurement.jacobian);
    }
    if (noiseVariance <= 0) return;

    const excess = excessVariance(core, measurement);
    this.noiseWeight = clamp(1 + excess / noiseVariance, 0, this.settings.sMax);
    core.addNoise(this.noises, this.noiseWeight - 1);
  }

  record(epoch: number): void {
    this.diagnostics.noiseWeight[epoch] = this.noiseWeight;
    this.noiseWeight = 1;
  }
}

interface AidalaDavisSettings {
  gamma: number;
  sMin: number;
  sMax: number;
}

/**
 * The Aidala-Davis rule (section 7.5), which the study recommends. A performance index L is a fading
 * sum of the NIS, and sets the weight s of the motion model's process noise:
 *
 *     L ← γ L + (ν²/S − 1)/2        (Eq. 7.39)
 *     s = min(sMax, e^(C₁ L))       (Eq. 7.50)
 *
 * L never falls below −1/(2 (1 − γ)) (Eq. 7.48), and C₁ makes s equal sMin there (Eq. 7.51).
 */
export class AidalaDavisRule implements AdaptationRule {
  readonly diagnostics: Columns<'performanceIndex' | 'noiseWeight'>;

  private performanceIndex = 0;
  private noiseWeight = 1;
  /** This is C₁. */
  private readonly steepness: number;

  constructor(
    private readonly settings: AidalaDavisSettings,
    private readonly target: AdaptationTarget,
  ) {
    this.diagnostics = emptyColumns(['performanceIndex', 'noiseWeight'], target.epochs);
    this.steepness = -2 * (1 - settings.gamma) * Math.log(settings.sMin);
  }

  beforeUpdate(
    core: KalmanCore,
    measurement: LinearizedMeasurement,
    isFirstOfEpoch: boolean,
  ): void {
    const { gamma, sMax } = this.settings;
    const nis = core.nisOf(measurement);
    this.performanceIndex = gamma * this.performanceIndex + (nis - 1) / 2;
    this.noiseWeight = Math.min(sMax, Math.exp(this.steepness * this.performanceIndex));
    // The Q that the prediction added can be replaced only before the first update, so later ones add
    // the whole of s Q. In the study's schedule, those are the pseudorange rates (Eq. 7.49).
    const addedWeight = isFirstOfEpoch ? this.noiseWeight - 1 : this.noiseWeight;
    core.addNoise(this.target.motion.axisNoises, addedWeight);
  }

  record(epoch: number): void {
    this.diagnostics.performanceIndex[epoch] = this.performanceIndex;
    this.diagnostics.noiseWeight[epoch] = this.noiseWeight;
  }
}

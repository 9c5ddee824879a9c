import { emptyColumns, type Columns } from '@shared/columns';
import type { KalmanCore, LinearizedMeasurement } from '../core/kalman';
import type { AdaptationRule } from '../parts';
import type { Adaptable } from './adaptable';

export interface AidalaDavisSettings {
  gamma: number;
  sMin: number;
  sMax: number;
}

/** Weights the aircraft's process noise by a fading index of the innovations (Kruczynski 7.5). */
export class AidalaDavisRule implements AdaptationRule {
  readonly history: Columns<'performanceIndex' | 'noiseWeight'>;

  /** L. */
  private performanceIndex = 0;
  /** S′. */
  private noiseWeight = 1;
  /** C₁, which makes S′ equal sMin where L is least (Eq. 7.48, 7.51). */
  private readonly steepness: number;

  constructor(
    private readonly settings: AidalaDavisSettings,
    private readonly parts: Adaptable,
  ) {
    this.history = emptyColumns(['performanceIndex', 'noiseWeight'], parts.epochs);
    this.steepness = -2 * (1 - settings.gamma) * Math.log(settings.sMin);
  }

  beforeUpdate(
    core: KalmanCore,
    observation: LinearizedMeasurement,
    isFirstOfEpoch: boolean,
  ): void {
    const { gamma, sMax } = this.settings;
    // Eq. 7.39 and 7.50.
    const normalizedSquare = core.residualOf(observation) ** 2 / core.residualVariance(observation);
    this.performanceIndex = gamma * this.performanceIndex + (normalizedSquare - 1) / 2;
    this.noiseWeight = Math.min(sMax, Math.exp(this.steepness * this.performanceIndex));
    // Eq. 7.49: Γ can be taken back only straight after the prediction that added it. In the
    // study's schedule that is at a range or a height, and not at a range rate.
    const addedWeight = isFirstOfEpoch ? this.noiseWeight - 1 : this.noiseWeight;
    core.addNoise(this.parts.motion.axisNoises, addedWeight);
  }

  record(epoch: number): void {
    this.history.performanceIndex[epoch] = this.performanceIndex;
    this.history.noiseWeight[epoch] = this.noiseWeight;
  }
}

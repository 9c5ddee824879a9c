import { clamp } from '@shared/numbers';
import { emptyColumns, type Columns } from '@shared/columns';
import type { KalmanCore, NoiseSource, LinearizedMeasurement } from '../core/kalman';
import type { AdaptationRule } from '../parts';
import type { Adaptable } from './adaptable';

/** Scales all of Γ, so that a residual's predicted variance nears its square (Kruczynski 7.4). */
export class NoiseWeightingRule implements AdaptationRule {
  readonly history: Columns<'noiseWeight'>;
  private readonly noises: NoiseSource[];
  private noiseWeight = 1;

  constructor(
    private readonly settings: { sMax: number },
    { motion, biases, epochs }: Adaptable,
  ) {
    this.history = emptyColumns(['noiseWeight'], epochs);
    this.noises = [...motion.noises, ...biases.noises];
  }

  /** Only the measurement straight after a prediction has a Γ to weight. */
  beforeUpdate(
    core: KalmanCore,
    observation: LinearizedMeasurement,
    isFirstOfEpoch: boolean,
  ): void {
    if (!isFirstOfEpoch) return;
    let noiseVariance = 0;
    for (const { density, unitNoise } of this.noises) {
      noiseVariance += density * unitNoise.quadraticForm(observation.partials);
    }
    if (noiseVariance <= 0) return;

    // Eq. 7.18 and 7.19, where P already holds Γ once.
    const excess = core.residualOf(observation) ** 2 - core.residualVariance(observation);
    this.noiseWeight = clamp(1 + excess / noiseVariance, 0, this.settings.sMax);
    core.addNoise(this.noises, this.noiseWeight - 1);
  }

  record(epoch: number): void {
    this.history.noiseWeight[epoch] = this.noiseWeight;
    this.noiseWeight = 1;
  }
}

import { clamp } from '@shared/numbers';
import { emptyColumns, type Columns } from '@shared/columns';
import { MeasurementKind } from '../filterInput';
import type { KalmanCore, LinearizedMeasurement } from '../core/kalman';
import type { AdaptationRule } from '../parts';
import type { Adaptable } from './adaptable';

export interface AgeWeightingSettings {
  mode: 'all' | 'no-rates';
  sMax: number;
}

/** Scales all of P, so that a residual's predicted variance nears its square (Kruczynski 7.3). */
export class AgeWeightingRule implements AdaptationRule {
  readonly history: Columns<'ageWeight'>;
  /** The product of this epoch's factors. */
  private ageWeight = 1;

  constructor(
    private readonly settings: AgeWeightingSettings,
    { epochs }: Adaptable,
  ) {
    this.history = emptyColumns(['ageWeight'], epochs);
  }

  beforeUpdate(core: KalmanCore, observation: LinearizedMeasurement): void {
    const { mode, sMax } = this.settings;
    const { kind, noiseVariance } = observation;
    if (mode === 'no-rates' && kind === MeasurementKind.pseudorangeRate) return;
    const stateVariance = core.residualVariance(observation) - noiseVariance;
    if (stateVariance <= 0) return;

    // Eq. 7.16 and 7.17.
    const wanted = (core.residualOf(observation) ** 2 - noiseVariance) / stateVariance;
    const factor = clamp(wanted, 1, sMax);
    core.scaleCovariance(factor);
    this.ageWeight *= factor;
  }

  record(epoch: number): void {
    this.history.ageWeight[epoch] = this.ageWeight;
    this.ageWeight = 1;
  }
}

import { emptyColumns, type Columns } from '@shared/columns';
import { KalmanCore, LinearizedMeasurement, type NoiseSource } from '../core/kalman';
import type { AdaptationRule } from '../parts';
import type { Adaptable } from './adaptable';

export interface QEstimatorSettings {
  noises: 'all' | 'motion';
  wa: number;
  wAltimeter: number;
  wClockBias: number;
  wClockDrift: number;
}

const MIN_DENSITY = 1e-14;
/** Of T, the variance of a squared residual (Eq. 7.11). */
const MEMORY = 0.9;

/**
 * A second Kalman filter, whose states are the densities of the first one's process noise and
 * whose measurements are its squared innovations (Kruczynski 7.2).
 */
export class QEstimatorRule implements AdaptationRule {
  readonly history: Columns<string>;

  private readonly sources: NoiseSource[];
  /** W, which S gains at each measurement. */
  private readonly walkVariances: number[];
  private readonly columns: Float64Array[];
  /** Its covariance is S. */
  private readonly densities: KalmanCore;
  private readonly squaredResidual: LinearizedMeasurement;

  constructor(settings: QEstimatorSettings, { motion, biases, epochs }: Adaptable) {
    const estimated: [name: string, source: NoiseSource, walkVariance: number][] = [
      ['qNorth', motion.axisNoises[0], settings.wa],
      ['qEast', motion.axisNoises[1], settings.wa],
      ['qDown', motion.axisNoises[2], settings.wa],
    ];
    if (settings.noises === 'all') {
      estimated.push(
        ['qAltimeter', biases.altimeterNoise, settings.wAltimeter],
        ['qClockBias', biases.clockBiasNoise, settings.wClockBias],
        ['qClockDrift', biases.clockDriftNoise, settings.wClockDrift],
      );
    }
    const names = estimated.map(([name]) => name);
    this.history = emptyColumns(names, epochs);
    this.columns = Object.values(this.history);
    this.sources = estimated.map(([, source]) => source);
    this.walkVariances = estimated.map(([, , walkVariance]) => walkVariance);
    this.densities = new KalmanCore(estimated.length);
    this.squaredResidual = new LinearizedMeasurement(estimated.length);
    for (const source of this.sources) source.isEstimated = true;
  }

  /** P already holds this step's Γ, so a new density takes effect at the next prediction. */
  beforeUpdate(core: KalmanCore, observation: LinearizedMeasurement): void {
    const { sources, densities, squaredResidual } = this;
    const { size, covariance, perturbation } = densities;
    squaredResidual.partials.clear();
    for (let i = 0; i < size; i++) {
      covariance[i * size + i] += this.walkVariances[i];
      // J, the share of the residual's variance that a unit of each density gives (Eq. 7.7).
      squaredResidual.partials.put(i, sources[i].unitNoise.quadraticForm(observation.partials));
    }
    const excess = core.residualOf(observation) ** 2 - core.residualVariance(observation);
    squaredResidual.residual = excess;
    squaredResidual.noiseVariance = MEMORY * squaredResidual.noiseVariance + excess * excess;
    densities.update(squaredResidual);

    for (let i = 0; i < size; i++) {
      sources[i].density = Math.max(MIN_DENSITY, sources[i].density + perturbation[i]);
      perturbation[i] = 0;
    }
  }

  record(epoch: number): void {
    for (let i = 0; i < this.sources.length; i++) this.columns[i][epoch] = this.sources[i].density;
  }
}

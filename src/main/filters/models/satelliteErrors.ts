import type { FilterInput } from '../filterInput';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import type { Covariance, Prediction, StateBlock, StateSetter } from '../parts';
import { DampedOscillator } from './dampedOscillator';
import { assignSlots, type SatelliteSlots } from './satelliteSlots';

const STUDY_BIAS_SIGMA_M = 3.5;
/** The control segment keeps pulling the error back, so it swings about zero over an hour or two. */
const FREQUENCY_RADPS = 9e-4;
const DAMPING = 0.4;
/** Of a prior's variance. The spread between the modes adds to a variance, and can hide this much. */
const MIN_LEARNT = 4e-3;

export interface Implausibility {
  satellite: number;
  normalizedSquare: number;
}

/** What the broadcast clock and orbit leave in each satellite's ranges: a bias and its drift. */
export class SatelliteErrors implements StateBlock {
  readonly size: number;
  readonly noises: readonly [NoiseSource];
  private readonly slots: SatelliteSlots;
  private readonly sigmas: [biasM: number, driftMps: number];
  /** By slot. */
  private readonly owners: Map<number, number>;
  private readonly onward = new DampedOscillator(FREQUENCY_RADPS, DAMPING);
  /** Its Φ is 0, which forgets the states, and its Γ is their prior. */
  private readonly afresh = new DampedOscillator(FREQUENCY_RADPS, DAMPING);

  constructor(
    input: FilterInput,
    private readonly firstIndex: number,
    private readonly restarts: ReadonlyMap<number, number>,
  ) {
    this.slots = assignSlots(input);
    this.owners = new Map(this.slots.takenOver.get(0));
    this.size = 2 * this.slots.count;
    const biasSigmaM = input.dataSheet?.satelliteErrorM ?? STUDY_BIAS_SIGMA_M;
    this.sigmas = [biasSigmaM, biasSigmaM * FREQUENCY_RADPS];
    this.noises = [new NoiseSource(biasSigmaM ** 2, new SparseMatrix(this.size))];
  }

  /** Of the satellite of a measurement. Its drift is the state after. */
  biasIndexOf(measurement: number): number {
    return this.firstIndex + 2 * this.slots.slotOf[measurement];
  }

  initialize(setState: StateSetter): void {
    for (let i = 0; i < this.size; i++) setState(this.firstIndex + i, 0, this.sigmas[i % 2]);
  }

  predict(prediction: Prediction): void {
    const { epoch, stepS } = prediction;
    const [{ unitNoise }] = this.noises;
    const takenOver = this.slots.takenOver.get(epoch);
    const isRestart = this.restarts.has(epoch);
    takenOver?.forEach((satellite, slot) => this.owners.set(slot, satellite));
    unitNoise.clear();
    for (let slot = 0; slot < this.slots.count; slot++) {
      const process = isRestart || takenOver?.has(slot) ? this.afresh : this.onward.over(stepS);
      process.predict(prediction, unitNoise, this.firstIndex + 2 * slot);
    }
  }

  /**
   * Baarda's test of the priors, for the satellite that fares worst. With no fault, an estimate has
   * the variance that its prior has lost.
   */
  leastPlausible(state: Float64Array, covariance: Covariance): Implausibility {
    const worst = { satellite: 0, normalizedSquare: 0 };
    for (let i = 0; i < this.size; i++) {
      const index = this.firstIndex + i;
      const prior = this.sigmas[i % 2] ** 2;
      const learnt = Math.max(prior - covariance.covarianceOf(index, index), MIN_LEARNT * prior);
      const normalizedSquare = state[index] ** 2 / learnt;
      if (normalizedSquare <= worst.normalizedSquare) continue;
      worst.normalizedSquare = normalizedSquare;
      worst.satellite = this.owners.get(Math.floor(i / 2)) ?? 0;
    }
    return worst;
  }
}

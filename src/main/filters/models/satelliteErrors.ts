import type { Recording } from '@shared/run/recording';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import type { Covariance, Prediction, StateBlock, StateSetter } from '../parts';
import { assignSlots, type SatelliteSlots } from './satelliteSlots';
import { T } from '../imm/tune';

/** Of a prior's variance; less may be rounding. */
const LEAST_LEARNT = 1e-3;

/** What the broadcast clock and orbit leave in each satellite's ranges: a bias and its drift. */
export class SatelliteErrors implements StateBlock {
  readonly size: number;
  readonly noises: readonly [NoiseSource];
  private readonly slots: SatelliteSlots;
  /** By slot. */
  private readonly owners: Map<number, number>;

  constructor(
    recording: Recording,
    private readonly firstIndex: number,
    private readonly restarts: ReadonlyMap<number, number>,
  ) {
    this.slots = assignSlots(recording);
    this.owners = new Map(this.slots.takenOver.get(0));
    this.size = 2 * this.slots.count;
    this.noises = [new NoiseSource(1, new SparseMatrix(this.size))];
  }

  /** Of the satellite of a measurement. Its drift is the state after. */
  biasIndexOf(measurement: number): number {
    return this.firstIndex + 2 * this.slots.slotOf[measurement];
  }

  /**
   * Baarda's test of the priors, as the largest χ² of any state. With no fault, an estimate has the
   * variance that its prior has lost.
   */
  leastPlausible(
    state: Float64Array,
    covariance: Covariance,
  ): { satellite: number; normalizedSquare: number } {
    const worst = { satellite: 0, normalizedSquare: 0 };
    for (let i = 0; i < this.size; i++) {
      const index = this.firstIndex + i;
      const prior = (i % 2 === 0 ? T.satBias : T.satBias * T.w) ** 2;
      const learnt = Math.max(prior - covariance.covarianceOf(index, index), LEAST_LEARNT * prior);
      if (state[index] ** 2 / learnt <= worst.normalizedSquare) continue;
      worst.normalizedSquare = state[index] ** 2 / learnt;
      worst.satellite = this.owners.get(i >> 1) ?? 0;
    }
    return worst;
  }

  initialize(setState: StateSetter): void {
    for (let bias = this.firstIndex; bias < this.firstIndex + this.size; bias += 2) {
      setState(bias, 0, T.satBias);
      setState(bias + 1, 0, T.satBias * T.w);
    }
  }

  predict({ epoch, stepS, state, transition }: Prediction): void {
    const [{ unitNoise: noise }] = this.noises;
    const takenOver = this.slots.takenOver.get(epoch);
    takenOver?.forEach((satellite, slot) => this.owners.set(slot, satellite));
    const onward = stepOver(stepS);
    noise.clear();
    for (let slot = 0; slot < this.slots.count; slot++) {
      const bias = this.firstIndex + 2 * slot;
      const drift = bias + 1;
      const step = this.restarts.has(epoch) || takenOver?.has(slot) ? stepOver(1e6) : onward;
      const biasM = state[bias];
      state[bias] = step.phiBb * biasM + step.phiBd * state[drift];
      state[drift] = step.phiDb * biasM + step.phiDd * state[drift];
      transition.put(bias, bias, step.phiBb);
      transition.put(bias, drift, step.phiBd);
      transition.put(drift, bias, step.phiDb);
      transition.put(drift, drift, step.phiDd);
      noise.put(bias, bias, step.gammaBb);
      noise.put(drift, drift, step.gammaDd);
      noise.putPair(bias, drift, step.gammaBd);
    }
  }
}

function stepOver(stepS: number) {
  const w = T.w,
    z = T.z;
  const wd = w * Math.sqrt(1 - z * z);
  const e = Math.exp(-z * w * stepS),
    c = e * Math.cos(wd * stepS),
    s = (e * Math.sin(wd * stepS)) / wd;
  const phiBb = c + z * w * s,
    phiBd = s,
    phiDb = -w * w * s,
    phiDd = c - z * w * s;
  const b = T.satBias ** 2,
    d = b * w * w;
  return {
    phiBb,
    phiBd,
    phiDb,
    phiDd,
    gammaBb: b - phiBb * phiBb * b - phiBd * phiBd * d + T.satWalk * Math.min(stepS, 100),
    gammaBd: -phiBb * phiDb * b - phiBd * phiDd * d,
    gammaDd: d - phiDb * phiDb * b - phiDd * phiDd * d,
  };
}

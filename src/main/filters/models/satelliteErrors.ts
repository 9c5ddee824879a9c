import type { FilterInput } from '../filterInput';
import { NoiseSource } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import type { Resets } from './covarianceReset';
import { SecondOrderGaussMarkov } from './gaussMarkov';
import type { Estimate, Prediction, StateBlock, StateSetter } from './state';

const STUDY_BIAS_SIGMA_M = 3.5;
/**
 * The control segment keeps correcting the error, so it oscillates about zero over an hour or two.
 */
const FREQUENCY_RADPS = 9e-4;
const DAMPING = 0.4;
/**
 * The bias test divides by no less than this share of the prior variance. The spread between the modes
 * of `imm` adds to P, and can hide a reduction of this size.
 */
const MIN_VARIANCE_REDUCTION = 4e-3;
/**
 * A satellite that the receiver has not listened for in this time has set, and gives up its states.
 */
const RELEASE_AFTER_S = 120;

export interface BiasTest {
  satellite: number;
  /** With no fault, it is χ² with one degree of freedom. */
  statistic: number;
}

/**
 * The error b that the broadcast orbit and clock leave in each satellite's pseudoranges. It is a
 * second-order Gauss-Markov process whose σ is the broadcast user range accuracy:
 *
 *     b̈ = −ω² b − 2ζω ḃ + w
 *
 * Each satellite in view has a pair of states, b for its pseudoranges and ḃ for their rates.
 */
export class SatelliteErrors implements StateBlock {
  readonly size: number;
  readonly noises: readonly [NoiseSource];
  private readonly allocation: StateAllocation;
  private readonly sigmas: [biasM: number, driftMps: number];
  /** This gives the satellite that now has each pair of states. */
  private readonly owners: Map<number, number>;
  private readonly process = new SecondOrderGaussMarkov(FREQUENCY_RADPS, DAMPING);
  /**
   * This process has an infinite step (Φ = 0, and Q is the prior), which resets a satellite's
   * states.
   */
  private readonly resetProcess = new SecondOrderGaussMarkov(FREQUENCY_RADPS, DAMPING);

  constructor(
    input: FilterInput,
    private readonly firstIndex: number,
    private readonly resets: Resets,
  ) {
    this.allocation = allocateStates(input);
    this.owners = new Map(this.allocation.reassigned.get(0));
    this.size = 2 * this.allocation.count;
    const biasSigmaM = input.dataSheet?.satelliteErrorM ?? STUDY_BIAS_SIGMA_M;
    this.sigmas = [biasSigmaM, biasSigmaM * FREQUENCY_RADPS];
    this.noises = [new NoiseSource(biasSigmaM ** 2, new SparseMatrix(this.size))];
  }

  /** The index of the state b of a measurement's satellite. The state ḃ is the next one. */
  biasIndexOf(measurement: number): number {
    return this.firstIndex + 2 * this.allocation.pairOf[measurement];
  }

  initialize(setState: StateSetter): void {
    for (let i = 0; i < this.size; i++) setState(this.firstIndex + i, 0, this.sigmas[i % 2]);
  }

  predict(prediction: Prediction): void {
    const { epoch, stepS } = prediction;
    const [{ unitNoise }] = this.noises;
    const reassigned = this.allocation.reassigned.get(epoch);
    const isReset = this.resets.has(epoch);
    reassigned?.forEach((satellite, pair) => this.owners.set(pair, satellite));
    unitNoise.clear();
    for (let pair = 0; pair < this.allocation.count; pair++) {
      const step = isReset || reassigned?.has(pair) ? this.resetProcess : this.process.over(stepS);
      step.predict(prediction, unitNoise, this.firstIndex + 2 * pair);
    }
  }

  /**
   * Baarda's w-test of each state against its prior, which finds a fault that grows too slowly to
   * fail the innovation gate. With no fault, an estimate b̂ has the variance P₀ − P that the
   * measurements took from its prior, so the statistic is b̂²/(P₀ − P). This gives the satellite
   * with the largest.
   */
  worstBiasTest({ mean: { state }, covariance }: Estimate): BiasTest {
    const worst = { satellite: 0, statistic: 0 };
    for (let i = 0; i < this.size; i++) {
      const index = this.firstIndex + i;
      const prior = this.sigmas[i % 2] ** 2;
      const reduction = Math.max(
        prior - covariance.covarianceOf(index, index),
        MIN_VARIANCE_REDUCTION * prior,
      );
      const statistic = state[index] ** 2 / reduction;
      if (statistic <= worst.statistic) continue;
      worst.statistic = statistic;
      worst.satellite = this.owners.get(Math.floor(i / 2)) ?? 0;
    }
    return worst;
  }
}

/**
 * Which pair of states each satellite has. A satellite that rises takes the pair of one that has set.
 * Only `count` depends on later epochs, so the filter stays causal.
 */
interface StateAllocation {
  count: number;
  /** There is an element for each measurement. */
  pairOf: Int16Array;
  /**
   * For each epoch at which satellites rise, this maps the pairs that they take to those
   * satellites.
   */
  reassigned: Map<number, Map<number, number>>;
}

export function allocateStates({ timeS, measurements }: FilterInput): StateAllocation {
  const { firstOfEpoch, source } = measurements;
  const pairOf = new Int16Array(source.length);
  const reassigned = new Map<number, Map<number, number>>();
  const pairs: { owner: number; listenedAtS: number }[] = [];

  timeS.forEach((nowS, epoch) => {
    const isInUse = ({ listenedAtS }: (typeof pairs)[number]): boolean =>
      nowS - listenedAtS <= RELEASE_AFTER_S;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const owner = source[index];
      if (owner < 0 || !measurements.isValid[index]) continue;
      let pair = pairs.findIndex((each) => each.owner === owner && isInUse(each));
      if (pair < 0) {
        const free = pairs.findIndex((each) => !isInUse(each));
        pair = free < 0 ? pairs.length : free;
        reassigned.set(epoch, new Map(reassigned.get(epoch)).set(pair, owner));
      }
      pairs[pair] = { owner, listenedAtS: nowS };
      pairOf[index] = pair;
    }
  });
  return { count: pairs.length, pairOf, reassigned };
}

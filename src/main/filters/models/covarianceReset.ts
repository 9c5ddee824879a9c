/**
 * A covariance reset lets a filter that has gone wrong find its position again. From one σ, in
 * metres, for how far off it may be, the reset adds to the variances of position, velocity,
 * acceleration and clock.
 */
import type { InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { ACCELERATION, AXES, POSITION, VELOCITY, type BiasIndices } from './state';

/** The σ of each reset in metres, by the epoch at which it takes effect. */
export type Resets = ReadonlyMap<number, number>;

/** An error in position is taken to have built up in about this time. */
const BUILD_UP_S = 10;
const MAX_VELOCITY_SIGMA_MPS = 300;
/** With more, the position could wander too far to linearise. The clock's σ has no such limit. */
const MAX_POSITION_SIGMA_M = 30_000;
const ACCELERATION_SIGMA_MPS2 = 5;

function velocitySigmaMps(resetSigmaM: number): number {
  return Math.min(resetSigmaM / BUILD_UP_S, MAX_VELOCITY_SIGMA_MPS);
}

/** The same initial estimate, with its σs enlarged as a reset would enlarge them. */
export function inflatedByReset(start: InitialEstimate, resetSigmaM: number): InitialEstimate {
  const sigmaMps = velocitySigmaMps(resetSigmaM);
  const positionSigmaM = Math.min(resetSigmaM, MAX_POSITION_SIGMA_M);
  return {
    ...start,
    horizontalSigmaM: Math.hypot(start.horizontalSigmaM, positionSigmaM),
    verticalSigmaM: Math.hypot(start.verticalSigmaM, positionSigmaM),
    velocitySigmaMps: Math.hypot(start.velocitySigmaMps, sigmaMps),
    clockBiasSigmaM: Math.hypot(start.clockBiasSigmaM, resetSigmaM),
    clockDriftSigmaMps: Math.hypot(start.clockDriftSigmaMps, sigmaMps),
  };
}

/** A reset is applied as process noise, so that the smoother allows for it like any other. */
export class ResetNoise extends NoiseSource {
  constructor(private readonly errors: BiasIndices) {
    super(1, new SparseMatrix(4));
  }

  /** The σ is undefined for a step with no reset. */
  fill(resetSigmaM: number | undefined): void {
    const { unitNoise, errors } = this;
    unitNoise.clear();
    if (resetSigmaM === undefined) return;

    const sigmaMps = velocitySigmaMps(resetSigmaM);
    const addVariance = (index: number, sigma: number): void =>
      unitNoise.put(index, index, sigma * sigma);
    for (const axis of AXES) {
      addVariance(POSITION + axis, Math.min(resetSigmaM, MAX_POSITION_SIGMA_M));
      addVariance(VELOCITY + axis, sigmaMps);
      addVariance(ACCELERATION + axis, ACCELERATION_SIGMA_MPS2);
    }
    addVariance(errors.clockBiasIndex, resetSigmaM);
    addVariance(errors.clockDriftIndex, sigmaMps);
  }
}

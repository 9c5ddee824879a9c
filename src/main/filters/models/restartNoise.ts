import type { InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { ACCELERATION, AXES, POSITION, VELOCITY, type ErrorModel } from '../parts';

/** An error in position is taken to have built up in about this time. */
const BUILD_UP_S = 10;
const FASTEST_DOUBT_MPS = 300;
/** Looser, a position would wander out of reach of its linearisation. The clock takes the rest. */
const FARTHEST_DOUBT_M = 30_000;
const DOUBT_MPS2 = 5;

function doubtedSpeedMps(doubtM: number): number {
  return Math.min(doubtM / BUILD_UP_S, FASTEST_DOUBT_MPS);
}

/** The same start, with no more faith in it than a restart leaves. */
export function loosened(start: InitialEstimate, doubtM: number): InitialEstimate {
  const doubtMps = doubtedSpeedMps(doubtM);
  const distanceM = Math.min(doubtM, FARTHEST_DOUBT_M);
  return {
    ...start,
    horizontalSigmaM: Math.hypot(start.horizontalSigmaM, distanceM),
    verticalSigmaM: Math.hypot(start.verticalSigmaM, distanceM),
    velocitySigmaMps: Math.hypot(start.velocitySigmaMps, doubtMps),
    clockBiasSigmaM: Math.hypot(start.clockBiasSigmaM, doubtM),
    clockDriftSigmaMps: Math.hypot(start.clockDriftSigmaMps, doubtMps),
  };
}

/** The process noise by which a filter that has gone wrong lets go of its position and clock. */
export class RestartNoise extends NoiseSource {
  constructor(private readonly errors: Pick<ErrorModel, 'clockBiasIndex' | 'clockDriftIndex'>) {
    super(1, new SparseMatrix(4));
  }

  /** Undefined for a step with no restart. */
  fill(doubtM: number | undefined): void {
    const { unitNoise, errors } = this;
    unitNoise.clear();
    if (doubtM === undefined) return;

    const doubtMps = doubtedSpeedMps(doubtM);
    const widen = (index: number, sigma: number): void =>
      unitNoise.put(index, index, sigma * sigma);
    for (const axis of AXES) {
      widen(POSITION + axis, Math.min(doubtM, FARTHEST_DOUBT_M));
      widen(VELOCITY + axis, doubtMps);
      widen(ACCELERATION + axis, DOUBT_MPS2);
    }
    widen(errors.clockBiasIndex, doubtM);
    widen(errors.clockDriftIndex, doubtMps);
  }
}

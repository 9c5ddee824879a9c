import { VELOCITY, type Covariance } from './parts';
import type { NominalState } from './nominalState';

const FARTHEST_HEIGHT_M = 100_000;
/** Orbital speed. */
const FASTEST_SPEED_MPS = 8000;

/** Why the filter cannot go on, judged without the truth; null if it can. */
export function divergenceReason(
  { frame, state }: NominalState,
  covariance: Covariance,
): string | null {
  for (let i = 0; i < state.length; i++) {
    const variance = covariance.covarianceOf(i, i);
    if (!Number.isFinite(state[i] + variance)) return 'the estimate is no longer a finite number';
    if (variance < 0) return 'a variance became negative';
  }
  if (!(Math.abs(frame.heightM) < FARTHEST_HEIGHT_M)) {
    return `the estimated height left ±${FARTHEST_HEIGHT_M / 1000} km`;
  }
  const speedM2ps2 = state[VELOCITY] ** 2 + state[VELOCITY + 1] ** 2 + state[VELOCITY + 2] ** 2;
  if (speedM2ps2 > FASTEST_SPEED_MPS ** 2) {
    return `the estimated speed passed ${FASTEST_SPEED_MPS / 1000} km/s`;
  }
  return null;
}

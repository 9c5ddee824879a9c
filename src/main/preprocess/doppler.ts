/** A rough velocity and clock drift from one epoch's Doppler. */
import { inertialVelocity, WGS_84 } from '@shared/geodesy/earth';
import { dot, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { L1_WAVELENGTH_M, type Observed } from '../gnss/observations';
import type { Transmitter } from '../gnss/broadcastSatellite';
import {
  FIX_UNKNOWNS,
  fitLinesOfSight,
  fitWithoutWorst,
  type LineFit,
  type LineOfSight,
} from '../gnss/lineFit';
import { directionTo } from '../gnss/roughFix';

/** Above this, one is left out if the rest then fit so many times better. */
const SUSPECT_RMS_MPS = 3;
const CLEARLY_BETTER = 20;
/** Reflections in a street add less than this. */
const WILD_RMS_MPS = 20;

export function rangeRateMps({ dopplerHz }: Observed): number {
  return -L1_WAVELENGTH_M * dopplerHz;
}

/** `wild` has the indices of those that fit no velocity: one, or else all. */
export function motionOf(
  signals: { observed: Observed; source?: Transmitter }[],
  positionM: Vector3,
): { motion?: LineFit; wild?: number[] } {
  const carriedMps = inertialVelocity(vector(), WGS_84, positionM, vector());
  const lines: (LineOfSight & { index: number })[] = [];
  signals.forEach(({ observed, source }, index) => {
    if (!source || Number.isNaN(observed.dopplerHz)) return;
    const direction = directionTo(source.positionM, positionM);
    const atRestMps = dot(direction, subtract(vector(), source.inertialVelocityMps, carriedMps));
    const misclosure = rangeRateMps(observed) + source.clockDriftMps - atRestMps;
    lines.push({ direction, misclosure, weight: 1, index });
  });

  const motion = fitLinesOfSight(lines);
  if (!motion || !(motion.rms > SUSPECT_RMS_MPS)) return { motion };
  if (lines.length > FIX_UNKNOWNS + 1) {
    const rest = fitWithoutWorst(lines);
    if (rest && rest.fit.rms < motion.rms / CLEARLY_BETTER) {
      return { motion: rest.fit, wild: [lines[rest.omitted].index] };
    }
  }
  return motion.rms < WILD_RMS_MPS ? { motion } : { wild: lines.map(({ index }) => index) };
}

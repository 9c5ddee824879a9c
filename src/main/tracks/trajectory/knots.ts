/**
 * A knot is a position and a velocity on the sphere. Between two knots, the path is a cubic Hermite
 * curve.
 */
import { distanceM, MEAN_RADIUS_M, readPoint, type Points } from '@shared/geodesy/sphere';
import { addScaled, dot, norm, normalize, scale, vector } from '@shared/geodesy/vector';
import type { Vector3 } from '@shared/geodesy/vector';
import { clamp } from '@shared/numbers';

export interface Knot {
  timeS: number;
  pointM: Vector3;
  velocityMps: Vector3;
}

/** A step is a gap if it is long, or much longer than one beside it. */
const LONG_STEP_S = 120;
const MIN_GAP_S = 20;
const GAP_RATIO = 4;

/** Across a gap, the aircraft joins and leaves the great circle with these accelerations. */
const SPEED_CHANGE_MPS2 = 1.5;
const TURN_MPS2 = 3;
const MAX_BRAKING_MPS2 = 8;
const MIN_BLEND_S = 5;
/** Over this distance, a cubic stays within a millimetre of a great circle. */
const MAX_ARC_M = 50_000;

export function knotsOf(timeS: Float64Array, pointsM: Points, velocitiesMps: Points): Knot[] {
  const last = timeS.length - 1;
  const stepS = (i: number): number => (i < 0 || i >= last ? Infinity : timeS[i + 1] - timeS[i]);
  const isGap = (i: number): boolean =>
    stepS(i) > clamp(GAP_RATIO * Math.min(stepS(i - 1), stepS(i + 1)), MIN_GAP_S, LONG_STEP_S);

  // At a higher speed, the path would pass the next fix and come back (Fritsch and Carlson 1980).
  const maxSpeedMps = (i: number): number => {
    if (i < 0 || i >= last) return Infinity;
    const lengthM = distanceM(pointsM, i, i + 1);
    const steadyMps = (3 * lengthM) / stepS(i);
    return isGap(i) ? Math.max(steadyMps, Math.sqrt(MAX_BRAKING_MPS2 * lengthM)) : steadyMps;
  };
  const fixes = Array.from(timeS, (each, i): Knot => {
    const velocityMps = readPoint(vector(), velocitiesMps, i);
    const maxMps = Math.min(maxSpeedMps(i - 1), maxSpeedMps(i));
    if (norm(velocityMps) > maxMps) scale(velocityMps, velocityMps, maxMps / norm(velocityMps));
    const up = normalize(vector(), readPoint(vector(), pointsM, i));
    return { timeS: each, pointM: scale(up, up, MEAN_RADIUS_M), velocityMps };
  });
  return fixes.flatMap((fix, i) =>
    i < last && isGap(i) ? [fix, ...bridge(fix, fixes[i + 1], distanceM(pointsM, i, i + 1))] : fix,
  );
}

/**
 * Crosses a gap along the great circle at one speed, with a blend at each end to change speed and
 * heading.
 */
function bridge(from: Knot, to: Knot, lengthM: number): Knot[] {
  const up = normalize(vector(), from.pointM);
  const ahead = addScaled(vector(), to.pointM, up, -dot(to.pointM, up));
  if (lengthM < 1e-3 || norm(ahead) < 1e-3) return [];
  normalize(ahead, ahead);
  const onCircle = (timeS: number, alongM: number, speedMps: number): Knot => {
    const [cos, sin] = [Math.cos(alongM / MEAN_RADIUS_M), Math.sin(alongM / MEAN_RADIUS_M)];
    const mix = (ofUp: number, ofAhead: number): Vector3 =>
      addScaled(vector(), scale(vector(), up, ofUp), ahead, ofAhead);
    const pointM = mix(MEAN_RADIUS_M * cos, MEAN_RADIUS_M * sin);
    return { timeS, pointM, velocityMps: mix(-speedMps * sin, speedMps * cos) };
  };

  const spanS = to.timeS - from.timeS;
  const [leaving, joining] = [
    blendOf(from.velocityMps, ahead, lengthM, spanS),
    blendOf(to.velocityMps, onCircle(0, lengthM, 1).velocityMps, lengthM, spanS),
  ];
  // Over a blend, the mean speed is halfway between that at the fix and that of the cruise.
  const blendsM = (leaving.speedMps * leaving.spanS + joining.speedMps * joining.spanS) / 2;
  const cruiseMps = (lengthM - blendsM) / (spanS - (leaving.spanS + joining.spanS) / 2);
  const startM = ((leaving.speedMps + cruiseMps) * leaving.spanS) / 2;
  const cruiseS = spanS - leaving.spanS - joining.spanS;
  const arcs = Math.max(1, Math.ceil((cruiseMps * cruiseS) / MAX_ARC_M));
  return Array.from({ length: arcs + 1 }, (_, arc) => {
    const elapsedS = (cruiseS * arc) / arcs;
    return onCircle(
      from.timeS + leaving.spanS + elapsedS,
      startM + cruiseMps * elapsedS,
      cruiseMps,
    );
  });
}

/**
 * Gives the speed along a gap at one of its ends, and how long the blend to the cruise takes from
 * there.
 */
function blendOf(
  velocityMps: Vector3,
  ahead: Vector3,
  gapM: number,
  gapS: number,
): { speedMps: number; spanS: number } {
  const speedMps = dot(velocityMps, ahead);
  const acrossMps = norm(addScaled(vector(), velocityMps, ahead, -speedMps));
  // A cubic that leaves a line at speed v, and is back on it after τ, accelerates by at most 4v/τ.
  const wantedS = Math.max(
    Math.abs(speedMps - gapM / gapS) / SPEED_CHANGE_MPS2,
    (4 * acrossMps) / TURN_MPS2,
    MIN_BLEND_S,
  );
  // A blend may take up half of the gap's length, and a little under half of its time.
  return { speedMps, spanS: Math.min(wantedS, 0.49 * gapS, gapM / Math.abs(speedMps)) };
}

/** Turns the cleaned fixes of a recorded track into the true path of a simulated flight. */
import { emptyColumns } from '@shared/columns';
import { InputError } from '@shared/errors';
import { eccentricitySquared, type Earth } from '@shared/geodesy/earth';
import { pointsOf } from '@shared/geodesy/sphere';
import { TRACK_COLUMNS, type Flight } from '@shared/geodesy/track';
import { dot, norm, vector } from '@shared/geodesy/vector';
import { LIMITS } from '@shared/limits';
import { clamp, floorIndex } from '@shared/numbers';
import type { RecordedPath } from '@shared/scenario/flight';
import { denoise } from './denoise';
import { knotsOf, type Knot } from './knots';

/** Below this speed, the direction of travel says nothing of where the aircraft points. */
const MIN_HEADING_SPEED_MPS = 1;

/** Counts the epochs from time 0, with an allowance for rounding, since 0.3 / 0.1 is just under 3. */
export function epochsWithin(spanS: number, stepS: number): number {
  return Math.floor(spanS / stepS + 1e-9) + 1;
}

/**
 * Samples a smooth path along a recorded track at each step. Its velocity is the exact derivative
 * of its position.
 */
export function followTrack(
  earth: Earth,
  path: RecordedPath,
  stepS: number,
  maxEpochs: number,
): Flight {
  const fixTimeS = Float64Array.from(path.timeS);
  const allEpochs = epochsWithin(fixTimeS[fixTimeS.length - 1], stepS);
  const epochs = Math.min(allEpochs, maxEpochs);
  if (allEpochs < 2 || epochs > LIMITS.epochs) {
    throw new InputError(
      `a run takes 2 to ${LIMITS.epochs} epochs, and the track has ${allEpochs}; change receiver.slotS or untilS`,
    );
  }
  const rawPointsM = pointsOf(path.latDeg, path.lonDeg);
  const fixes = denoise(fixTimeS, rawPointsM, Float64Array.from(path.heightM));
  const knots = knotsOf(fixTimeS, fixes.pointsM, fixes.velocitiesMps);
  const knotTimeS = Float64Array.from(knots, (knot) => knot.timeS);
  const climbsMps = monotoneRates(fixTimeS, fixes.heightM);

  const timeS = Float64Array.from({ length: epochs }, (_, epoch) => epoch * stepS);
  const track = emptyColumns(TRACK_COLUMNS, epochs);
  const turnRateRadps = new Float64Array(epochs);
  const e2 = eccentricitySquared(earth);
  timeS.forEach((nowS, epoch) => {
    const i = Math.min(floorIndex(fixTimeS, nowS), fixTimeS.length - 2);
    const [heightM, climbMps] = cubic(
      [fixes.heightM[i], climbsMps[i], fixes.heightM[i + 1], climbsMps[i + 1]],
      fixTimeS[i + 1] - fixTimeS[i],
      nowS - fixTimeS[i],
    );
    const k = Math.min(floorIndex(knotTimeS, nowS), knots.length - 2);
    const { latRad, lonRad, northRadps, eastRadps, turnRadps } = motionAt(
      knots[k],
      knots[k + 1],
      nowS,
    );
    const flatness = 1 - e2 * Math.sin(latRad) ** 2;
    const normalRadiusM = earth.semiMajorAxisM / Math.sqrt(flatness);
    const meridianRadiusM = (normalRadiusM * (1 - e2)) / flatness;
    track.latRad[epoch] = latRad;
    track.lonRad[epoch] = lonRad;
    track.heightM[epoch] = heightM;
    track.velocityNorthMps[epoch] = northRadps * (meridianRadiusM + heightM);
    track.velocityEastMps[epoch] = eastRadps * (normalRadiusM + heightM);
    track.velocityDownMps[epoch] = -climbMps;
    turnRateRadps[epoch] = turnRadps;
  });
  return { timeS, track, turnRateRadps, waypointTimesS: [] };
}

interface Motion {
  latRad: number;
  lonRad: number;
  /** These are the rates at which the local vertical turns towards north and east. */
  northRadps: number;
  eastRadps: number;
  turnRadps: number;
}

function motionAt(from: Knot, to: Knot, timeS: number): Motion {
  const [pointM, velocityMps, accelerationMps2] = [vector(), vector(), vector()];
  for (const axis of ['x', 'y', 'z'] as const) {
    [pointM[axis], velocityMps[axis], accelerationMps2[axis]] = cubic(
      [from.pointM[axis], from.velocityMps[axis], to.pointM[axis], to.velocityMps[axis]],
      to.timeS - from.timeS,
      timeS - from.timeS,
    );
  }
  const latRad = Math.atan2(pointM.z, Math.hypot(pointM.x, pointM.y));
  const lonRad = Math.atan2(pointM.y, pointM.x);
  const [sinLat, sinLon, cosLon] = [Math.sin(latRad), Math.sin(lonRad), Math.cos(lonRad)];
  const north = vector(-sinLat * cosLon, -sinLat * sinLon, Math.cos(latRad));
  const east = vector(-sinLon, cosLon, 0);

  const [northMps, eastMps] = [dot(velocityMps, north), dot(velocityMps, east)];
  const sweepM2ps3 =
    northMps * dot(accelerationMps2, east) - eastMps * dot(accelerationMps2, north);
  return {
    latRad,
    lonRad,
    northRadps: northMps / norm(pointM),
    eastRadps: eastMps / norm(pointM),
    turnRadps: sweepM2ps3 / Math.max(northMps ** 2 + eastMps ** 2, MIN_HEADING_SPEED_MPS ** 2),
  };
}

type Ends = [start: number, startRate: number, end: number, endRate: number];

/** Evaluates the cubic Hermite polynomial and its first two derivatives. */
function cubic(
  [start, startRate, end, endRate]: Ends,
  spanS: number,
  t: number,
): [value: number, rate: number, acceleration: number] {
  const slope = (end - start) / spanS;
  const b = (3 * slope - 2 * startRate - endRate) / spanS;
  const c = (startRate + endRate - 2 * slope) / spanS ** 2;
  return [
    start + t * (startRate + t * (b + t * c)),
    startRate + t * (2 * b + 3 * t * c),
    2 * b + 6 * t * c,
  ];
}

/**
 * Gives the slope of the parabola through each three values, limited so that no cubic overshoots
 * (Hyman 1983).
 */
function monotoneRates(timeS: Float64Array, y: Float64Array): Float64Array {
  const stepS = (i: number): number => timeS[i + 1] - timeS[i];
  const slope = (i: number): number => (y[i + 1] - y[i]) / stepS(i);
  return y.map((_, i) => {
    if (i === 0 || i === y.length - 1) return slope(Math.max(0, i - 1));
    const [before, after] = [slope(i - 1), slope(i)];
    if (before * after <= 0) return 0;
    const max = 3 * Math.min(Math.abs(before), Math.abs(after));
    return clamp((stepS(i) * before + stepS(i - 1) * after) / (stepS(i - 1) + stepS(i)), -max, max);
  });
}

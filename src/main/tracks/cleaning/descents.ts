/** The aircraft model makes for a waypoint's height at once, so a route needs its tops of descent. */
import { distanceM, MEAN_RADIUS_M, pointsOf, readPoint, type Points } from '@shared/geodesy/sphere';
import { addScaled, scale, vector } from '@shared/geodesy/vector';
import { rowsOf } from '@shared/columns';
import { aircraftSchema } from '@shared/scenario/flight';
import type { Fixes } from '@shared/tracks/trackFile';
import { toDegrees } from '@shared/units';

/** The height loop levels off in about this many of its time constants. */
const LEVEL_OFF_TIME_CONSTANTS = 4;
/** A smaller descent is not worth a waypoint. */
const MIN_DESCENT_M = 10;

interface TopOfDescent {
  row: number;
  latDeg: number;
  lonDeg: number;
  altitudeM: number;
}

/**
 * The `kept` points of a route, and one more on each leg that is longer than its descent. Up to
 * there the leg is flown at the height of its highest point, kept or not.
 */
export function waypointsOf(
  route: Fixes,
  kept: number[],
  { speedMps, spacingM }: { speedMps: number; spacingM: number },
): Fixes {
  const { maxClimbRateMps, climbGainPerS } = aircraftSchema.parse({});
  const pointsM = pointsOf(route.latDeg, route.lonDeg);
  const rows = [kept[0]];
  const tops: TopOfDescent[] = [];
  for (const [leg, to] of kept.slice(1).entries()) {
    const from = kept[leg];
    const altitudeM = route.altitudeM.subarray(from, to).reduce((a, b) => Math.max(a, b));
    const descentM = altitudeM - route.altitudeM[to];
    const descentS = descentM / maxClimbRateMps + LEVEL_OFF_TIME_CONSTANTS / climbGainPerS;
    const levelM = distanceM(pointsM, from, to) - Math.max(spacingM, speedMps * descentS);
    if (descentM >= MIN_DESCENT_M && levelM >= spacingM) {
      tops.push({ row: rows.length, altitudeM, ...placeAlong(pointsM, from, to, levelM) });
      rows.push(to);
    }
    rows.push(to);
  }

  const waypoints = rowsOf(route, rows);
  for (const { row, latDeg, lonDeg, altitudeM } of tops) {
    waypoints.latDeg[row] = latDeg;
    waypoints.lonDeg[row] = lonDeg;
    waypoints.altitudeM[row] = altitudeM;
  }
  return waypoints;
}

/** On the great circle, by spherical linear interpolation. */
function placeAlong(
  pointsM: Points,
  from: number,
  to: number,
  alongM: number,
): { latDeg: number; lonDeg: number } {
  const flownRad = alongM / MEAN_RADIUS_M;
  const leftRad = distanceM(pointsM, from, to) / MEAN_RADIUS_M - flownRad;
  const sum = scale(vector(), readPoint(vector(), pointsM, from), Math.sin(leftRad));
  const { x, y, z } = addScaled(sum, sum, readPoint(vector(), pointsM, to), Math.sin(flownRad));
  return {
    latDeg: toDegrees(Math.atan2(z, Math.hypot(x, y))),
    lonDeg: toDegrees(Math.atan2(y, x)),
  };
}

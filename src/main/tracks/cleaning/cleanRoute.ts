/** Makes a line with no times into waypoints that the aircraft model can fly. */
import { rowsOf } from '@shared/columns';
import { InputError } from '@shared/errors';
import { counted, distance } from '@shared/format';
import {
  distanceM,
  distancesAlongM,
  pointsOf,
  MEAN_RADIUS_M,
  readPoint,
  type Points,
} from '@shared/geodesy/sphere';
import { addScaled, scale, vector } from '@shared/geodesy/vector';
import { LIMITS } from '@shared/limits';
import { clamp, fillGaps } from '@shared/numbers';
import { aircraftSchema } from '@shared/scenario/flight';
import { FixOutcome, type RecordedTrack, type Fixes } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { toDegrees } from '@shared/units';
import type { CleanTrack } from './cleanTrack';

/** By default a route is flown in about this time, at a speed between a drone's and a jet's. */
const USUAL_SPAN_S = 3600;
const SPEEDS_MPS = [10, 230] as const;
/**
 * Where the route gives no height, the aircraft cruises this much higher for each m/s of its speed.
 */
const CRUISE_M_PER_MPS = 20;
/** The aircraft would circle a waypoint that is nearer to the last than this many turning radii. */
const SPACING_RADII = 2.5;
const HEIGHTS_M = [-400, 29_000] as const;

export function cleanRoute(
  route: RecordedTrack,
  options: TrackOptions,
): CleanTrack & { speedMps: number } {
  const pointsM = pointsOf(route.fixes.latDeg, route.fixes.lonDeg);
  const alongM = distancesAlongM(pointsM);
  const last = alongM.length - 1;
  const speedMps =
    options.speedMps ?? Math.round(clamp(alongM[last] / USUAL_SPAN_S, ...SPEEDS_MPS));

  const { maxLateralAccelerationMps2, turnGainPerS } = aircraftSchema.parse({});
  const radiusM = Math.max(speedMps ** 2 / maxLateralAccelerationMps2, speedMps / turnGainPerS);
  const spacingM = Math.max(SPACING_RADII * radiusM, alongM[last] / (LIMITS.waypoints - 2));
  const kept = [0];
  for (let i = 1; i < last; i++) {
    const isClear = distanceM(pointsM, kept[kept.length - 1], i) >= spacingM;
    if (isClear && alongM[last] - alongM[i] >= spacingM) kept.push(i);
  }
  if (distanceM(pointsM, kept[kept.length - 1], last) >= radiusM) kept.push(last);
  if (kept.length < 2) {
    throw new InputError(
      `it has no times, and no two points far enough apart to fly between at ${speedMps} m/s (--speed)`,
    );
  }

  const notes = [
    `The route has no times, so the aircraft model flies it at ${speedMps} m/s; --speed sets that.`,
  ];
  if (kept.length <= last) {
    notes.push(
      `Dropped ${counted(last + 1 - kept.length, 'point')} to leave ${distance(spacingM)} between waypoints.`,
    );
  }
  const altitudeM = routeAltitudesM(
    route,
    alongM,
    CRUISE_M_PER_MPS * speedMps,
    options.groundM ?? 0,
    notes,
  );
  const outcomes = new Uint8Array(alongM.length).fill(FixOutcome.thinned);
  for (const point of kept) outcomes[point] = FixOutcome.kept;
  const fixes = waypointsOf({ ...route.fixes, altitudeM }, kept, { speedMps, spacingM });
  return { fixes, outcomes, notes, speedMps };
}

function routeAltitudesM(
  route: RecordedTrack,
  alongM: Float64Array,
  cruiseM: number,
  groundM: number,
  notes: string[],
): Float64Array {
  const isAboveGround = (point: number): boolean =>
    route.datum === 'ground' || route.isAboveGround?.[point] === 1;
  const altitudeM = route.fixes.altitudeM.map(
    (each, point) => (each || NaN) + (isAboveGround(point) ? groundM : 0),
  );
  const given = altitudeM.filter((each) => !Number.isNaN(each));
  if (given.some((each) => each < HEIGHTS_M[0] || each > HEIGHTS_M[1])) {
    throw new InputError(
      `the aircraft model flies from ${HEIGHTS_M.join(' to ')} m, and its altitudes go beyond; check --altitude-unit`,
    );
  }
  const between = altitudeM.subarray(1, -1);
  if (given.length === 0 || (between.length > 0 && between.every(Number.isNaN))) {
    const levelM = clamp(Math.max(groundM, ...given) + cruiseM, 0, 12_000);
    (given.length === 0 ? altitudeM : between).fill(levelM);
    notes.push(
      `The route gives no height to cruise at, so it is flown at ${Math.round(levelM)} m.`,
    );
  } else if (given.length < altitudeM.length) {
    notes.push(`Filled in the heights that ${altitudeM.length - given.length} of the points lack.`);
  }
  fillGaps(altitudeM, alongM);
  return altitudeM;
}

/** The aircraft model's height control levels off in about this many of its time constants. */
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
 * The aircraft model heads for a waypoint's height at once, so a long leg that descends needs a
 * waypoint at its top of descent. This gives the `kept` points with those added. Up to the top of
 * descent, a leg is flown at the height of its highest point, kept or not.
 */
function waypointsOf(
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
      tops.push({ row: rows.length, altitudeM, ...positionAlong(pointsM, from, to, levelM) });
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

/** Gives the position `alongM` along the great circle, by spherical linear interpolation. */
function positionAlong(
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

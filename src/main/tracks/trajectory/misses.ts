/** Tells the user where the simulated path misses the fixes or waypoints that it was made from. */
import { counted, distance } from '@shared/format';
import { pointsOf } from '@shared/geodesy/sphere';
import type { Flight } from '@shared/geodesy/track';
import { floorIndex, quantile } from '@shared/numbers';
import type { RecordedPath, Waypoint } from '@shared/scenario/flight';
import { toDegrees } from '@shared/units';

/** A smaller distance is within the error of any receiver's fixes. */
const MIN_REPORTED_MISS_M = 10;

/** The aircraft model is still settling when it is this near to a waypoint's height. */
const MIN_REPORTED_HEIGHT_MISS_M = 50;

/**
 * Reports the legs that are too short for the aircraft model to reach the height of their
 * waypoints.
 */
export function heightMissNotes(
  waypoints: Waypoint[],
  { timeS, track, waypointTimesS }: Flight,
): string[] {
  const missesM = waypointTimesS
    .map((atS, leg) => Math.abs(track.heightM[floorIndex(timeS, atS)] - waypoints[leg + 1].heightM))
    .filter((missM) => missM > MIN_REPORTED_HEIGHT_MISS_M);
  if (missesM.length === 0) return [];
  return [
    `The aircraft cannot climb or descend in time for ${counted(missesM.length, 'waypoint')}, and misses the height by up to ${distance(Math.max(...missesM))}.`,
  ];
}

/** Reports how far smoothing moved the true path from the fixes, if that is far. */
export function missNotes(path: RecordedPath, { timeS, track }: Flight): string[] {
  const flown = [
    ...pointsOf(track.latRad.map(toDegrees), track.lonRad.map(toDegrees)),
    track.heightM,
  ];
  const given = [...pointsOf(path.latDeg, path.lonDeg), path.heightM];
  const missesM = Float64Array.from(path.timeS, (atS, fix) => {
    const epoch = Math.min(floorIndex(timeS, atS), timeS.length - 2);
    const share = (atS - timeS[epoch]) / (timeS[epoch + 1] - timeS[epoch]);
    const offsetsM = flown.map(
      (axis, i) => axis[epoch] + share * (axis[epoch + 1] - axis[epoch]) - given[i][fix],
    );
    return Math.hypot(...offsetsM);
  });
  const [typicalM, largestM] = [quantile(missesM, 0.5), quantile(missesM, 1)];
  if (largestM < MIN_REPORTED_MISS_M) return [];
  return [
    `Smoothed the path. Its distance from the fixes is ${distance(typicalM)} at the median, and ${distance(largestM)} at most.`,
  ];
}

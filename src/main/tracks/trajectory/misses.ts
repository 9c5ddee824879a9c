import { counted, distance } from '@shared/format';
import { pointsOf } from '@shared/geodesy/sphere';
import { floorIndex, quantile } from '@shared/numbers';
import type { Flight } from '@shared/geodesy/track';
import type { RecordedPath, Waypoint } from '@shared/scenario/flight';
import { toDegrees } from '@shared/units';

/** Any receiver's fixes are this far out. */
const MISS_TO_TELL_M = 10;

/** The aircraft model is still settling when it is this near to a waypoint's height. */
const HEIGHT_MISS_TO_TELL_M = 50;

/** Where a leg is too short for the aircraft model to climb or descend to its end. */
export function heightMissNotes(
  waypoints: Waypoint[],
  { timeS, track, waypointTimesS }: Flight,
): string[] {
  const missesM = waypointTimesS
    .map((atS, leg) => Math.abs(track.heightM[floorIndex(timeS, atS)] - waypoints[leg + 1].heightM))
    .filter((missM) => missM > HEIGHT_MISS_TO_TELL_M);
  if (missesM.length === 0) return [];
  return [
    `The aircraft cannot climb or descend in time for ${counted(missesM.length, 'waypoint')}, and misses the height by up to ${distance(Math.max(...missesM))}.`,
  ];
}

/** How far smoothing took the true path from the fixes, if that is far. */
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
  if (largestM < MISS_TO_TELL_M) return [];
  return [
    `Smoothed the path. Its distance from the fixes is ${distance(typicalM)} at the median, and ${distance(largestM)} at most.`,
  ];
}

import { distance } from '@shared/format';
import { pointsOf } from '@shared/geodesy/sphere';
import { floorIndex, quantile } from '@shared/numbers';
import type { Flight } from '@shared/run/track';
import type { RecordedPath } from '@shared/scenario/flight';
import { toDegrees } from '@shared/units';

/** Any receiver's fixes are this far out. */
const MISS_TO_TELL_M = 10;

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

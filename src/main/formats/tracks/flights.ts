/** A logger that is left with its file open records one flight after another. */
import { distanceM, pointsOf, type Points } from '@shared/geodesy/sphere';
import { clamp, floorIndex, quantile, splitWhere } from '@shared/numbers';
import { rowsOf } from '@shared/columns';
import { HOUR_MS, utcText } from '@shared/time/utc';
import { LONGEST_GAP_MS, isRoute, timeOrder, type RecordedTrack } from '@shared/tracks/trackFile';

const SHORTEST_STOP_MS = 1_800_000;
const PARKED_M = 100;
/** A silence is a stop if the aircraft made less way than this over it, for each hour that it lasted. */
const STOPPED_MPS_PER_HOUR = 3;
/** What goes less far than this, and than this share of the longest flight, is only taxiing. */
const TAXI_M = 10_000;
const TAXI_SHARE = 0.05;
const NOISE_M = 50;

export function splitFlights(track: RecordedTrack): RecordedTrack[] {
  const { utcMs, latDeg, lonDeg } = track.fixes;
  if (isRoute(track)) return [track];
  const pointsM = pointsOf(latDeg, lonDeg);
  const parts = splitAtStops(utcMs, pointsM);
  if (parts.length < 2) return [track];
  // A few wild fixes take a part nowhere.
  const reachesM = parts.map((part) =>
    quantile(
      Float64Array.from(part, (fix) => distanceM(pointsM, part[0], fix)),
      0.95,
    ),
  );
  const leastM = clamp(TAXI_SHARE * reachesM.reduce((a, b) => Math.max(a, b)), NOISE_M, TAXI_M);
  const starts = parts.filter((_, i) => reachesM[i] > leastM).map(([first]) => utcMs[first]);
  if (starts.length < 2) return [track];

  // Taxiing goes with the flight before it.
  const startsMs = Float64Array.from(starts);
  const flights = Map.groupBy(utcMs.keys(), (fix) => floorIndex(startsMs, utcMs[fix]));
  const { isAboveGround } = track;
  return [...flights].map(([flight, members]) => ({
    ...track,
    name: `${track.name} (${utcText(startsMs[flight])})`,
    fixes: rowsOf(track.fixes, members),
    isAboveGround: isAboveGround && Uint8Array.from(members, (fix) => isAboveGround[fix]),
  }));
}

/** After a silence that the aircraft did not fly through, and where it leaves a spot that it stood at. */
function splitAtStops(utcMs: Float64Array, pointsM: Points): number[][] {
  const order = timeOrder(utcMs);
  let [arrival] = order;
  return splitWhere(order, (from, to) => {
    const gapMs = utcMs[to] - utcMs[from];
    const hasLeft = distanceM(pointsM, arrival, to) > PARKED_M;
    const hasStood = utcMs[from] - utcMs[arrival] >= SHORTEST_STOP_MS;
    if (hasLeft || gapMs >= SHORTEST_STOP_MS) arrival = to;
    if ((hasLeft && hasStood) || gapMs > LONGEST_GAP_MS) return true;
    const madeGoodMps = distanceM(pointsM, from, to) / (gapMs / 1000);
    return gapMs >= SHORTEST_STOP_MS && madeGoodMps < (STOPPED_MPS_PER_HOUR * gapMs) / HOUR_MS;
  });
}

/** A logger that is left with its file open records one flight after another. */
import { distanceM, pointsOf } from '@shared/geodesy/sphere';
import { floorIndex, splitWhere } from '@shared/numbers';
import { utcText } from '@shared/time/utc';
import { mapColumns } from '@shared/run/columns';
import { isRoute, timeOrder, type RecordedTrack } from '@shared/tracks/trackFile';
import { LONGEST_GAP_MS } from '@shared/tracks/cleaning';

/** A silence this long, over which the aircraft hardly moved, is a stop. */
const SHORTEST_STOP_MS = 1_800_000;
const STOPPED_MPS = 2;
/** What goes less far than this, and than this share of the longest flight, is only taxiing. */
const TAXI_M = 10_000;
const TAXI_SHARE = 0.05;

export function splitFlights(track: RecordedTrack): RecordedTrack[] {
  const { utcMs, latDeg, lonDeg } = track.fixes;
  if (isRoute(track)) return [track];
  const pointsM = pointsOf(latDeg, lonDeg);
  const isStop = (from: number, to: number): boolean => {
    const gapMs = utcMs[to] - utcMs[from];
    if (gapMs < SHORTEST_STOP_MS) return false;
    return gapMs > LONGEST_GAP_MS || distanceM(pointsM, from, to) < (STOPPED_MPS * gapMs) / 1000;
  };
  const parts = splitWhere(timeOrder(utcMs), isStop);
  const reachesM = parts.map((part) =>
    part.reduce((most, fix) => Math.max(most, distanceM(pointsM, part[0], fix)), 0),
  );
  const leastM = Math.min(TAXI_M, TAXI_SHARE * reachesM.reduce((a, b) => Math.max(a, b)));
  const starts = parts.filter((_, i) => reachesM[i] > leastM).map(([first]) => utcMs[first]);
  if (starts.length < 2) return [track];

  // Taxiing goes with the flight before it.
  const startsMs = Float64Array.from(starts);
  const flights = Map.groupBy(utcMs.keys(), (fix) => floorIndex(startsMs, utcMs[fix]));
  return [...flights].map(([flight, members]) => ({
    ...track,
    name: `${track.name} (${utcText(startsMs[flight])})`,
    fixes: mapColumns(track.fixes, (column) => Float64Array.from(members, (fix) => column[fix])),
    isAboveGround:
      track.isAboveGround && Uint8Array.from(members, (fix) => track.isAboveGround?.[fix] ?? 0),
  }));
}

/** A logger that is left with its file open records one flight after another. */
import { distanceM, pointsOf, type Points } from '@shared/geodesy/sphere';
import { clamp, floorIndex, quantile, splitWhere } from '@shared/numbers';
import { rowsOf } from '@shared/columns';
import { HOUR_MS, utcText } from '@shared/time/utc';
import { LONGEST_GAP_MS, isRoute, timeOrder, type RecordedTrack } from '@shared/tracks/trackFile';
import { InputError, quote } from '@shared/errors';
import type { TrackSummary } from '@shared/fileReport';
import type { Assumption, TrackOptions } from '@shared/tracks/trackOptions';
import type { DetailedTrack } from './context';

const SHORTEST_STOP_MS = 1_800_000;
const PARKED_M = 100;
/** A silence is a stop if the aircraft made less way than this over it, for each hour that it lasted. */
const STOPPED_MPS_PER_HOUR = 3;
/** What goes less far than this, and than this share of the longest flight, is only taxiing. */
const TAXI_M = 10_000;
const TAXI_SHARE = 0.05;
const NOISE_M = 50;

export function splitFlights(track: DetailedTrack): DetailedTrack[] {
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
  const { isAboveGround, details } = track;
  return [...flights].map(([flight, members]) => ({
    ...track,
    name: `${track.name} (${utcText(startsMs[flight])})`,
    fixes: rowsOf(track.fixes, members),
    isAboveGround: isAboveGround && Uint8Array.from(members, (fix) => isAboveGround[fix]),
    details: details && members.map((fix) => details[fix]),
  }));
}

/** After a silence that the aircraft did not fly through, and where it leaves a spot that it stood at. */
function splitAtStops(utcMs: Float64Array, pointsM: Points): number[][] {
  const order = timeOrder(utcMs).filter((fix) => !Number.isNaN(pointsM[0][fix]));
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

/** Which of a file's flights is meant, and what to tell the user of the choice. */

/** A flight with this share of a file's fixes is the one that it is about. The rest are scraps. */
const MAIN_SHARE = 0.9;
const MAX_LISTED_FLIGHTS = 10;

/** The only track, or the one that `--track` names. */
export function chosenTrack(
  tracks: DetailedTrack[],
  fileName: string,
  { track }: TrackOptions,
): DetailedTrack {
  if (tracks.length > 1 && track === undefined) {
    throw new InputError(choicePrompt(tracks, fileName));
  }
  return tracks[askedTrack(tracks, track ?? '1', fileName)];
}

export function choicePrompt(tracks: RecordedTrack[], fileName: string): string {
  return `${fileName} has ${tracks.length} flights; choose one with --track: ${choicesOf(tracks)}`;
}

export function choiceAssumption(tracks: RecordedTrack[], index: number): Assumption {
  const guess = `The file has ${tracks.length} flights, and number ${index + 1}, by far the longest, was taken.`;
  return { option: 'track', message: `${guess} For another, give --track: ${choicesOf(tracks)}.` };
}

/** Its index, or −1 if none stands out. */
export function mainTrack(tracks: TrackSummary[]): number {
  const total = tracks.reduce((sum, { fixes }) => sum + fixes, 0);
  return tracks.findIndex(({ fixes }) => fixes >= MAIN_SHARE * total);
}

/** By its number, its name, or a word of its name. */
export function askedTrack(tracks: RecordedTrack[], asked: string, fileName: string): number {
  if (/^\d+$/.test(asked) && Number(asked) >= 1 && Number(asked) <= tracks.length) {
    return Number(asked) - 1;
  }
  const wanted = asked.toLowerCase();
  const names = tracks.map(({ name }) => name.toLowerCase());
  for (const fits of [
    (name: string) => name === wanted,
    (name: string) => name.split(/[ ()]+/).includes(wanted),
  ]) {
    if (names.filter(fits).length === 1) return names.findIndex(fits);
  }
  throw new InputError(
    `--track must name one flight of ${fileName}: ${choicesOf(tracks)}; got ${quote(asked)}`,
  );
}

function choicesOf(tracks: RecordedTrack[]): string {
  const shown = tracks
    .slice(0, MAX_LISTED_FLIGHTS)
    .map(({ name }, i) => `${i + 1} for ${quote(name)}`);
  return [
    ...shown,
    ...(tracks.length > MAX_LISTED_FLIGHTS ? ['and more that "pelorus inspect" lists'] : []),
  ].join(', ');
}

/**
 * Splits a track into flights, since a logger that is left running records one after another, and
 * chooses the flight that the user means.
 */
import { rowsOf } from '@shared/columns';
import { InputError, quote } from '@shared/errors';
import type { TrackSummary } from '@shared/fileReport';
import { distanceM, pointsOf, type Points } from '@shared/geodesy/sphere';
import { clamp, floorIndex, quantile, splitWhere } from '@shared/numbers';
import { HOUR_MS, utcText } from '@shared/time/utc';
import { LONGEST_GAP_MS, isRoute, timeOrder, type RecordedTrack } from '@shared/tracks/trackFile';
import type { Assumption, TrackOptions } from '@shared/tracks/trackOptions';
import type { DetailedTrack } from './context';

const MIN_STOP_MS = 1_800_000;
const PARKED_M = 100;
/**
 * A gap in the fixes is a stop if the mean speed across it is under this, times its length in
 * hours.
 */
const STOPPED_MPS_PER_HOUR = 3;
/**
 * A part of a track is only taxiing if it goes less far than this, and than this share of the
 * longest part.
 */
const TAXI_M = 10_000;
const TAXI_SHARE = 0.05;
const NOISE_M = 50;

export function splitFlights(track: DetailedTrack): DetailedTrack[] {
  const { utcMs, latDeg, lonDeg } = track.fixes;
  if (isRoute(track)) return [track];
  const pointsM = pointsOf(latDeg, lonDeg);
  const parts = splitAtStops(utcMs, pointsM);
  if (parts.length < 2) return [track];
  // The 95th percentile of the distance from the start keeps a few outliers from making a part
  // long.
  const reachesM = parts.map((part) =>
    quantile(
      Float64Array.from(part, (fix) => distanceM(pointsM, part[0], fix)),
      0.95,
    ),
  );
  const minReachM = clamp(TAXI_SHARE * reachesM.reduce((a, b) => Math.max(a, b)), NOISE_M, TAXI_M);
  const starts = parts.filter((_, i) => reachesM[i] > minReachM).map(([first]) => utcMs[first]);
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

/**
 * Splits the fixes after each gap in which the aircraft stood still, and where it leaves a long
 * stop.
 */
function splitAtStops(utcMs: Float64Array, pointsM: Points): number[][] {
  const order = timeOrder(utcMs).filter((fix) => !Number.isNaN(pointsM[0][fix]));
  let [arrival] = order;
  return splitWhere(order, (from, to) => {
    const gapMs = utcMs[to] - utcMs[from];
    const hasLeft = distanceM(pointsM, arrival, to) > PARKED_M;
    const hasStood = utcMs[from] - utcMs[arrival] >= MIN_STOP_MS;
    if (hasLeft || gapMs >= MIN_STOP_MS) arrival = to;
    if ((hasLeft && hasStood) || gapMs > LONGEST_GAP_MS) return true;
    const madeGoodMps = distanceM(pointsM, from, to) / (gapMs / 1000);
    return gapMs >= MIN_STOP_MS && madeGoodMps < (STOPPED_MPS_PER_HOUR * gapMs) / HOUR_MS;
  });
}

/** A flight that has this share of a file's fixes is taken without asking. */
const MAIN_SHARE = 0.9;
const MAX_LISTED_FLIGHTS = 10;

/** Gives the file's only track, or the one that `--track` names. */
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
  const assumed = `The file has ${tracks.length} flights, and number ${index + 1}, by far the longest, was taken.`;
  return {
    option: 'track',
    message: `${assumed} For another, give --track: ${choicesOf(tracks)}.`,
  };
}

/** Gives the index of the track that has nearly all the fixes, or −1 if none has. */
export function mainTrack(tracks: TrackSummary[]): number {
  const total = tracks.reduce((sum, { fixes }) => sum + fixes, 0);
  return tracks.findIndex(({ fixes }) => fixes >= MAIN_SHARE * total);
}

/** Finds the index of a track by its number from 1, its name, or a word of its name. */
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

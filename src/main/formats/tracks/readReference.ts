/** A file as the truth of real observations. Its fixes stay as they are: it is not cleaned or smoothed. */
import { InputError } from '@shared/errors';
import type { Geodetic } from '@shared/geodesy/earth';
import { LIMITS } from '@shared/limits';
import { baseName, decodeLoosely } from '@shared/text';
import { ERA_S, gpsSecondsAt } from '@shared/time/gpsTime';
import { DAY_S } from '@shared/time/utc';
import { isRoute, timeOrder, type RecordedTrack, type TrackFile } from '@shared/tracks/trackFile';
import { MAX_ROLLOVERS, type TrackOptions } from '@shared/tracks/trackOptions';
import { toRadians } from '@shared/units';
import type { GivenTruth } from '../../analysis/truth';
import { geoidHeightM } from '../geoid';
import { isRinex } from '../rinex/header';
import { onlyFileOf, unpackEach, type NamedBytes } from '../unpack';
import { readWorkbook, type Workbook } from '../workbook';
import { chosenTrack } from './flights';
import { readTrackFile } from './readTrackFile';
import { hasOwnSeparations, onEgm96 } from './geoidSeparations';

/** In the CSV that Pelorus exports, beside a filter's estimate. */
const TRUE_COLUMNS = { lat: 'true_lat_deg', lon: 'true_lon_deg', altitude: 'true_height_m' };
const SAME_FIX_MS = 0.5;

/** `observedGpsS` is when the observations start and end, which settles the truth's week rollovers. */
export async function readReference(
  file: NamedBytes,
  options: TrackOptions,
  observedGpsS?: [number, number],
): Promise<{ reference: GivenTruth; notes: string[] }> {
  const { fileName } = file;
  const content =
    (await readWorkbook(file)) ?? decodeLoosely(onlyFileOf(unpackEach(file), fileName));
  if (typeof content === 'string' && isRinex(content)) {
    throw new InputError(`${fileName} is RINEX, and the truth must be a track or a point`);
  }
  const asGiven = readTrueTracks(content, fileName, options);
  const rollovers =
    observedGpsS && options.rollovers === undefined
      ? rolloversTo(observedGpsS, asGiven)
      : undefined;
  const { tracks, doubts, warnings } = rollovers
    ? readTrueTracks(content, fileName, { ...options, rollovers })
    : asGiven;
  const open = doubts.filter(({ option }) => option !== 'rollovers' || rollovers === undefined);
  const remarks = [...open.map(({ message }) => message), ...warnings];
  if (rollovers) remarks.push(rolloverNote(rollovers));
  if (tracks.length === 0) {
    throw new InputError([`no fix could be read from ${fileName}.`, ...remarks].join(' '));
  }
  const track = chosenTrack(tracks, fileName, options);
  if (hasOwnSeparations(track.fixes)) {
    remarks.push('Its heights were made ellipsoidal with its own geoid separation.');
  } else if (track.datum !== 'ellipsoid' && options.datum === undefined) {
    remarks.push(
      'Its heights were taken to be above sea level. If that is wrong, give --datum ellipsoid.',
    );
  }
  const reference = referenceOf(track, fileName);
  return { reference, notes: remarks.map((remark) => `${reference.name}: ${remark}`) };
}

/** How many times 1024 weeks put a track on the observations' day. Undefined if no number does. */
function rolloversTo([firstGpsS, lastGpsS]: [number, number], file: TrackFile): number | undefined {
  if (file.reading.date !== undefined) return undefined;
  for (const { fixes } of file.tracks) {
    for (const utcMs of fixes.utcMs) {
      const gpsS = gpsSecondsAt(utcMs);
      const rollovers = Math.round((firstGpsS - gpsS) / ERA_S);
      const movedGpsS = gpsS + rollovers * ERA_S;
      const isNear = movedGpsS > firstGpsS - DAY_S && movedGpsS < lastGpsS + DAY_S;
      if (isNear && Math.abs(rollovers) <= MAX_ROLLOVERS) return rollovers;
    }
  }
  return undefined;
}

function rolloverNote(rollovers: number): string {
  const shift = `${1024 * Math.abs(rollovers)} weeks ${rollovers > 0 ? 'before' : 'after'}`;
  const note = `Its dates are ${shift} the observations, as after a GPS week rollover, and were moved to meet them.`;
  if (rollovers > 0) return note;
  return `${note} If the observations are the ones that are early, give --rollovers ${-rollovers}.`;
}

function readTrueTracks(
  content: string | Workbook,
  fileName: string,
  options: TrackOptions,
): TrackFile {
  // A truth goes on across a stop, unless one of its flights is asked for.
  const split = options.track === undefined ? (track: RecordedTrack) => [track] : undefined;
  const file = readTrackFile(content, fileName, options, split);
  const headings = file.reading.headings ?? [];
  const hasTruth = Object.values(TRUE_COLUMNS).every((heading) => headings.includes(heading));
  if (!hasTruth || options.columns?.lat !== undefined) return file;
  const columns = { ...TRUE_COLUMNS, ...options.columns };
  const truth = readTrackFile(content, fileName, { ...options, columns }, split);
  return truth.tracks.length > 0 ? truth : file;
}

/** A lone fix, as a static solution is, holds for all time. */
function referenceOf(track: RecordedTrack, fileName: string): GivenTruth {
  const { utcMs, latDeg, lonDeg, altitudeM } = onEgm96(track.fixes);
  const liftM = (fix: number): number =>
    track.datum === 'ellipsoid' ? 0 : geoidHeightM(latDeg[fix], lonDeg[fix]);
  const placeOf = (fix: number): Geodetic => ({
    latRad: toRadians(latDeg[fix]),
    lonRad: toRadians(lonDeg[fix]),
    heightM: altitudeM[fix] + liftM(fix),
  });
  const name = baseName(fileName);
  const hasHeight = (fix: number): boolean =>
    track.datum !== 'ground' && Math.abs(altitudeM[fix]) <= LIMITS.trackHeightM;
  if (utcMs.length === 1 && hasHeight(0)) return { name, point: placeOf(0) };

  const order = timeOrder(utcMs).filter(hasHeight);
  const fixes = order.filter(
    (fix, i) => i === 0 || utcMs[fix] - utcMs[order[i - 1]] >= SAME_FIX_MS,
  );
  if (isRoute(track) || fixes.length < 2) {
    throw new InputError(
      `${fileName} cannot be the truth, which needs times, and heights above the sea or the ellipsoid`,
    );
  }
  return {
    name,
    gpsS: Float64Array.from(fixes, (fix) => gpsSecondsAt(utcMs[fix])),
    places: fixes.map(placeOf),
  };
}

/** A file as the truth of real observations. Its fixes stay as they are: it is not cleaned or smoothed. */
import { InputError } from '@shared/errors';
import type { Geodetic } from '@shared/geodesy/earth';
import { LIMITS } from '@shared/limits';
import { baseName, decodeLoosely } from '@shared/text';
import { gpsSecondsAt } from '@shared/time/gpsTime';
import { isRoute, timeOrder, type RecordedTrack, type TrackFile } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { toRadians } from '@shared/units';
import type { Reference } from '../../analysis/observed/truth';
import { geoidHeightM } from '../geoid';
import { isRinex } from '../rinex/header';
import { onlyFileOf, unpackEach, type NamedBytes } from '../unpack';
import { chosenTrack } from './chooseTrack';
import { readTrackFile } from './readTrackFile';

/** In the CSV that Pelorus exports, beside a filter's estimate. */
const TRUE_COLUMNS = { lat: 'true_lat_deg', lon: 'true_lon_deg', altitude: 'true_height_m' };
const SAME_FIX_MS = 0.5;

export function readReference(
  file: NamedBytes,
  options: TrackOptions,
): { reference: Reference; notes: string[] } {
  const { fileName } = file;
  const text = decodeLoosely(onlyFileOf(unpackEach(file), fileName));
  if (isRinex(text)) {
    throw new InputError(`${fileName} is RINEX, and the truth must be a track or a point`);
  }
  const { tracks, doubts, warnings } = readTrueTracks(text, fileName, options);
  const remarks = [...doubts.map(({ message }) => message), ...warnings];
  if (tracks.length === 0) {
    throw new InputError([`no fix could be read from ${fileName}.`, ...remarks].join(' '));
  }
  const track = chosenTrack(tracks, fileName, options);
  if (track.datum !== 'ellipsoid' && options.datum === undefined) {
    remarks.push(
      'Its heights were taken to be above sea level. If that is wrong, give --datum ellipsoid.',
    );
  }
  const reference = referenceOf(track, fileName);
  return { reference, notes: remarks.map((remark) => `${reference.name}: ${remark}`) };
}

function readTrueTracks(text: string, fileName: string, options: TrackOptions): TrackFile {
  // A truth goes on across a stop, unless one of its flights is asked for.
  const split = options.track === undefined ? (track: RecordedTrack) => [track] : undefined;
  const file = readTrackFile(text, fileName, options, split);
  const headings = file.reading.headings ?? [];
  const hasTruth = Object.values(TRUE_COLUMNS).every((heading) => headings.includes(heading));
  if (!hasTruth || options.columns?.lat !== undefined) return file;
  const columns = { ...TRUE_COLUMNS, ...options.columns };
  const truth = readTrackFile(text, fileName, { ...options, columns }, split);
  return truth.tracks.length > 0 ? truth : file;
}

/** A lone fix, as a static solution is, holds for all time. */
function referenceOf(track: RecordedTrack, fileName: string): Reference {
  const { utcMs, altitudeM } = track.fixes;
  const name = baseName(fileName);
  const hasHeight = (fix: number): boolean =>
    track.datum !== 'ground' && Math.abs(altitudeM[fix]) <= LIMITS.trackHeightM;
  if (utcMs.length === 1 && hasHeight(0)) return { name, point: placeOf(track, 0) };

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
    places: fixes.map((fix) => placeOf(track, fix)),
  };
}

function placeOf({ fixes, datum }: RecordedTrack, fix: number): Geodetic {
  const [latDeg, lonDeg] = [fixes.latDeg[fix], fixes.lonDeg[fix]];
  const liftM = datum === 'ellipsoid' ? 0 : geoidHeightM(latDeg, lonDeg);
  return {
    latRad: toRadians(latDeg),
    lonRad: toRadians(lonDeg),
    heightM: fixes.altitudeM[fix] + liftM,
  };
}

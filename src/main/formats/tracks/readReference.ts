/**
 * Reads a file as the truth of real observations: a surveyed point, or a track as it was recorded.
 */
import { InputError } from '@shared/errors';
import type { Geodetic } from '@shared/geodesy/earth';
import { baseName } from '@shared/text';
import { isRoute, type RecordedTrack } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { toRadians } from '@shared/units';
import type { GivenTruth } from '../../analysis/truth';
import type { NamedBytes } from '../unpack';
import type { Workbook } from '../workbook';
import { chosenTrack } from './flights';
import { readTrackFile, type TrackFileContent } from './readTrackFile';
import {
  checkHasTracks,
  datumNotes,
  ellipsoidalHeightsM,
  gpsTimesS,
  inTimeOrder,
  notesOn,
  openTrackFile,
  readAcrossRollovers,
  type GpsSpan,
} from './recordedFixes';

/** The CSV that Pelorus exports has the truth in these columns, beside the estimate. */
const TRUE_COLUMNS = { lat: 'true_lat_deg', lon: 'true_lon_deg', altitude: 'true_height_m' };

/**
 * `observedGpsS` is when the observations start and end, which settles the truth's week rollovers.
 */
export async function readReference(
  file: NamedBytes,
  options: TrackOptions,
  observedGpsS?: GpsSpan,
): Promise<{ reference: GivenTruth; notes: string[] }> {
  const { fileName } = file;
  const content = await openTrackFile(file, 'the truth must be a track or a point');
  const read = (each: TrackOptions): TrackFileContent => readTrueTracks(content, fileName, each);
  const trackFile = readAcrossRollovers(read, options, observedGpsS, 'the observations');
  checkHasTracks(trackFile, fileName);
  const track = chosenTrack(trackFile.tracks, fileName, options);
  const reference = truthOf(track, fileName);
  const notes = [...notesOn(trackFile), ...datumNotes(track, options)];
  return { reference, notes: notes.map((note) => `${reference.name}: ${note}`) };
}

function readTrueTracks(
  content: string | Workbook,
  fileName: string,
  options: TrackOptions,
): TrackFileContent {
  // A truth goes on across a stop, unless one of its flights is asked for.
  const mode = { splitsFlights: options.track !== undefined };
  const file = readTrackFile(content, fileName, options, mode);
  const headings = file.reading.headings ?? [];
  const hasTruth = Object.values(TRUE_COLUMNS).every((heading) => headings.includes(heading));
  if (!hasTruth || options.columns?.lat !== undefined) return file;
  const columns = { ...TRUE_COLUMNS, ...options.columns };
  const truth = readTrackFile(content, fileName, { ...options, columns }, mode);
  return truth.tracks.length > 0 ? truth : file;
}

/** A track of one fix, such as a static solution, is a point that holds at every time. */
function truthOf(track: RecordedTrack, fileName: string): GivenTruth {
  const { utcMs, latDeg, lonDeg } = track.fixes;
  const heightM = ellipsoidalHeightsM(track);
  const positionOf = (fix: number): Geodetic => ({
    latRad: toRadians(latDeg[fix]),
    lonRad: toRadians(lonDeg[fix]),
    heightM: heightM[fix],
  });
  const name = baseName(fileName);
  const withHeights = [...heightM.keys()].filter((fix) => !Number.isNaN(heightM[fix]));
  if (utcMs.length === 1 && withHeights.length === 1) return { name, point: positionOf(0) };

  const gpsS = gpsTimesS(utcMs);
  const fixes = inTimeOrder(withHeights, gpsS);
  if (isRoute(track) || fixes.length < 2) {
    throw new InputError(
      `${fileName} cannot be the truth, which needs times, and heights above the sea or the ellipsoid`,
    );
  }
  return {
    name,
    gpsS: Float64Array.from(fixes, (fix) => gpsS[fix]),
    positions: fixes.map(positionOf),
  };
}

/** Tells the format of a track file from its content, and reads its fixes as they are written. */
import { InputError, quote } from '@shared/errors';
import type { TrackReport } from '@shared/fileReport';
import { counted } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { baseName, tidyName } from '@shared/text';
import { isRoute } from '@shared/tracks/trackFile';
import {
  METRES_PER_UNIT,
  TRACK_FLAGS,
  type Assumption,
  type TrackOptions,
} from '@shared/tracks/trackOptions';
import { isJson, parseJson } from '../text/json';
import { headOf } from '../text/lines';
import { xmlRootOf } from '../text/xml';
import type { Workbook } from '../workbook';
import { ReadContext, type DetailedTrack, type ReadTracks } from './context';
import { splitFlights } from './flights';
import { withCheckedSeparations } from './geoidSeparations';
import { readGeoJson } from './geojson';
import { readGpx } from './gpx';
import { isIgc, readIgc } from './igc';
import { readKml } from './kml';
import { isNmea, readNmea } from './nmea';
import { isPos, readPos } from './pos';
import { withRolloversCorrected } from './rollovers';
import { readTable } from './table/readTable';
import { readSheet } from './table/sheets';

/** The format is detected from this many characters at the start of the file. */
const HEAD_LENGTH = 65_536;

export interface TrackFileContent extends Pick<TrackReport, 'format' | 'reading' | 'warnings'> {
  tracks: DetailedTrack[];
  assumptions: Assumption[];
  /** The file's times are only counts from a start, and were put after the nominal midnight. */
  hasElapsedTimes: boolean;
}

interface ReadMode {
  /** A track that stops for a long while becomes several flights. */
  splitsFlights: boolean;
  /** To read the file as a solution, give the GPS time of the middle of its run. */
  runGpsS?: number;
}

export function readTrackFile(
  content: string | Workbook,
  fileName: string,
  options: TrackOptions,
  { splitsFlights, runGpsS }: ReadMode = { splitsFlights: true },
): TrackFileContent {
  const context = new ReadContext(fileName, options, runGpsS);
  const { format, tracks: found } =
    typeof content === 'string' ? readAnyFormat(content, context) : readSheet(content, context);
  const { reading, assumptions, hasElapsedTimes } = context;
  if (found.length === 0 && !reading.headings) {
    const refusal = `${fileName} is ${format}, but holds no track or route.`;
    throw new InputError([refusal, ...warningsOf(context)].join(' '));
  }

  const flown = found.filter((track) => !isRoute(track));
  const kept = flown.length > 0 ? flown : found;
  if (kept.length < found.length) {
    const routes = counted(found.length - kept.length, 'route');
    context.warnings.push(`Passed over ${routes} without times.`);
  }
  reading.altitudeUnit = options.altitudeUnit ?? reading.altitudeUnit;
  if (kept.every(({ fixes }) => fixes.altitudeM.every(Number.isNaN))) reading.altitudeField = null;
  const stem = baseName(fileName).replace(/(?<=.)\.\w+$/, '');
  const tracks = kept.flatMap((track, i) => {
    const name = track.name || (kept.length > 1 ? `${stem} #${i + 1}` : stem);
    const whole = corrected({ ...track, name }, context);
    return splitsFlights ? splitFlights(whole) : whole;
  });
  if (tracks.length > LIMITS.tracks) {
    throw new InputError(
      `${fileName} has ${tracks.length} tracks, and the limit is ${LIMITS.tracks}; split it`,
    );
  }
  if (tracks.length > 0) checkOptionsApply(format, context);
  const named = tracks.map((track) => ({ ...track, name: tidyName(track.name) }));
  const warnings = warningsOf(context);
  return { format, tracks: named, reading, assumptions, warnings, hasElapsedTimes };
}

function warningsOf({ warnings, skips }: ReadContext): string[] {
  return [...new Set(warnings), ...skips.warnings];
}

/**
 * Converts the altitudes to metres, and applies the options for the datum, the geoid and the dates.
 */
function corrected(track: DetailedTrack, context: ReadContext): DetailedTrack {
  const metresPerUnit = METRES_PER_UNIT[context.reading.altitudeUnit];
  const altitudeM = track.fixes.altitudeM.map((each) => each * metresPerUnit);
  const datum = context.options.datum ?? track.datum;
  const inMetres = { ...track, datum, fixes: { ...track.fixes, altitudeM } };
  return withRolloversCorrected(withCheckedSeparations(inMetres, context), context);
}

/** Reports each option that had no effect, so that the user does not think it was applied. */
function checkOptionsApply(format: string, context: ReadContext): void {
  const { fileName, options, reading } = context;
  if (options.columns && !reading.headings) {
    throw new InputError(`--column is for tables, and ${fileName} is ${format}`);
  }
  if (options.sheet && !reading.sheets) {
    throw new InputError(`--sheet is for workbooks, and ${fileName} is ${format}`);
  }
  if (options.date && !reading.date) {
    throw new InputError(
      `--date is for a file with only times of day; --start moves any flight to another time`,
    );
  }
  for (const name of ['timeZone', 'dateOrder', 'geoid', 'rollovers'] as const) {
    if (options[name] !== undefined && reading[name] === undefined) {
      context.warnings.push(
        `The file already settles this, so ${TRACK_FLAGS[name]} has no effect.`,
      );
    }
  }
}

function readAnyFormat(text: string, context: ReadContext): ReadTracks {
  const head = headOf(text, HEAD_LENGTH);
  const root = xmlRootOf(head);
  if (root === 'gpx') return readGpx(text, context);
  if (root === 'kml' || root === 'document' || root === 'folder') return readKml(text, context);
  if (isJson(head)) return readGeoJson(parseJson(text, context.fileName), context);
  if (isPos(head)) return readPos(text, context);
  if (isIgc(head)) return readIgc(text, context);
  if (isNmea(head)) return readNmea(text, context);
  if (!root) return readTable(text, context);
  throw new InputError(
    `${context.fileName} is XML, but not GPX, KML or OMM: it starts with ${quote(`<${root}>`)}`,
  );
}

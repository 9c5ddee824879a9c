import { InputError, quote } from '@shared/errors';
import { counted } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { baseName, tidyName } from '@shared/text';
import { isRoute, type RecordedTrack, type TrackFile } from '@shared/tracks/trackFile';
import { TRACK_FLAGS, type TrackOptions } from '@shared/tracks/trackOptions';
import { METRES_PER_FOOT } from '@shared/units';
import { isJson, parseJson } from '../text/json';
import { xmlRootOf } from '../text/xml';
import { ReadContext, type ReadTracks } from './context';
import { splitFlights } from './flights';
import { readGeoJson } from './geojson';
import { readGpx } from './gpx';
import { isIgc, readIgc } from './igc';
import { readKml } from './kml';
import { isNmea, readNmea } from './nmea';
import { isPos, readPos } from './pos';
import { readTable } from './table/readTable';

/** The format is told from this much of the start. */
const HEAD_LENGTH = 65_536;

/** Reads the fixes as the file has them. Cleaning comes later. */
export function readTrackFile(
  text: string,
  fileName: string,
  options: TrackOptions,
  split = splitFlights,
): TrackFile {
  const context = new ReadContext(fileName, options);
  const { format, tracks: found } = readAnyFormat(text, context);
  const { reading, doubts, skips } = context;
  const warnings = [...new Set(context.warnings), ...skips.warnings];
  if (found.length === 0 && !reading.headings) {
    throw new InputError(
      [`${fileName} is ${format}, but holds no track or route.`, ...warnings].join(' '),
    );
  }
  if (options.columns && !reading.headings) {
    throw new InputError(`--column is for tables, and ${fileName} is ${format}`);
  }

  if (options.date && !reading.date && found.length > 0) {
    throw new InputError(
      `--date is for a file with only times of day; --start moves any flight to another time`,
    );
  }
  for (const name of ['timeZone', 'dateOrder'] as const) {
    if (options[name] && !reading[name]) {
      warnings.push(
        `The file leaves no doubt that ${TRACK_FLAGS[name]} would settle, so it has no effect.`,
      );
    }
  }

  const flown = found.filter((track) => !isRoute(track));
  const kept = flown.length > 0 ? flown : found;
  if (kept.length < found.length) {
    warnings.push(`Passed over ${counted(found.length - kept.length, 'route')} without times.`);
  }
  reading.altitudeUnit = options.altitudeUnit ?? reading.altitudeUnit;
  if (kept.every(({ fixes }) => fixes.altitudeM.every(Number.isNaN))) reading.altitudeField = null;
  const metresPerUnit = reading.altitudeUnit === 'ft' ? METRES_PER_FOOT : 1;
  const stem = baseName(fileName).replace(/(?<=.)\.\w+$/, '');
  const tracks = kept.flatMap((track, i) =>
    split({
      ...track,
      name: track.name || (kept.length > 1 ? `${stem} #${i + 1}` : stem),
      fixes: {
        ...track.fixes,
        altitudeM: track.fixes.altitudeM.map((each) => each * metresPerUnit),
      },
      ...(options.datum && { datum: options.datum }),
    }),
  );
  if (tracks.length > LIMITS.tracks) {
    throw new InputError(
      `${fileName} has ${tracks.length} tracks, and the limit is ${LIMITS.tracks}; split it`,
    );
  }
  const named = (track: RecordedTrack): RecordedTrack => ({ ...track, name: tidyName(track.name) });
  return { format, tracks: tracks.map(named), reading, doubts, warnings };
}

function readAnyFormat(text: string, context: ReadContext): ReadTracks {
  const head = text.slice(0, HEAD_LENGTH);
  const root = xmlRootOf(text);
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

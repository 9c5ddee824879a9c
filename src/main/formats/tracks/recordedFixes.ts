/**
 * A track file as it was recorded, for a truth or a solution: its fixes are not cleaned, smoothed or
 * resampled. They are only put on GPS time, and their heights on the ellipsoid.
 */
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { decodeLoosely } from '@shared/text';
import { ERA_S, gpsSecondsAt } from '@shared/time/gpsTime';
import { DAY_S } from '@shared/time/utc';
import type { RecordedTrack } from '@shared/tracks/trackFile';
import { MAX_ROLLOVERS, type TrackOptions } from '@shared/tracks/trackOptions';
import { geoidHeightM } from '../geoid';
import { isRinex } from '../rinex/rinexFile';
import { isRunFile } from '../run/runFile';
import { readSkyFile } from '../skies/readSkyFile';
import { onlyFileOf, unpackEach, type NamedBytes } from '../unpack';
import { readWorkbook, type Workbook } from '../workbook';
import { hasOwnSeparations, onEgm96 } from './geoidSeparations';
import type { TrackFileContent } from './readTrackFile';

/** The first and the last epoch of a run, in seconds of GPS time. */
export type GpsSpan = [firstGpsS: number, lastGpsS: number];

/** Two fixes that are closer in time than this are one fix written twice. */
const REPEATED_TIME_S = 5e-4;

/** Unpacks a file that must be a track. `requirement` ends the error for a file of another kind. */
export async function openTrackFile(
  file: NamedBytes,
  requirement: string,
): Promise<string | Workbook> {
  const { bytes, fileName } = file;
  const refusal = (kind: string): InputError =>
    new InputError(`${fileName} is ${kind}, and ${requirement}`);
  if (isRunFile(bytes)) throw refusal('a run file');
  const workbook = await readWorkbook(file);
  if (workbook) return workbook;
  const text = decodeLoosely(onlyFileOf(unpackEach(file), fileName));
  if (!/[^\0- ]/.test(text)) throw new InputError(`${fileName} is empty`);
  if (isRinex(text)) throw refusal('RINEX');
  const sky = readSkyFile(text, fileName);
  if (sky) throw refusal(`a sky (${sky.format})`);
  return text;
}

/**
 * Reads a file, and reads it again with its dates moved if they are whole GPS week rollovers from
 * `span`. `spanName` is what the span is of, for the note that says so.
 */
export function readAcrossRollovers(
  read: (options: TrackOptions) => TrackFileContent,
  options: TrackOptions,
  span: GpsSpan | undefined,
  spanName: string,
): TrackFileContent {
  const asWritten = read(options);
  if (!span || options.rollovers !== undefined) return asWritten;
  const rollovers = rolloversTo(span, asWritten);
  if (rollovers === undefined) return asWritten;
  if (rollovers === 0) {
    const assumptions = asWritten.assumptions.filter(({ option }) => option !== 'rollovers');
    return { ...asWritten, assumptions };
  }
  const moved = read({ ...options, rollovers });
  return { ...moved, warnings: [...moved.warnings, rolloverNote(rollovers, spanName)] };
}

/**
 * How many times 1024 weeks put the file within a day of the span, or undefined if no number does.
 */
function rolloversTo([firstGpsS, lastGpsS]: GpsSpan, file: TrackFileContent): number | undefined {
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

function rolloverNote(rollovers: number, spanName: string): string {
  const shift = `${1024 * Math.abs(rollovers)} weeks ${rollovers > 0 ? 'before' : 'after'}`;
  const note = `Its dates are ${shift} ${spanName}, as after a GPS week rollover, and were moved to meet them.`;
  if (rollovers > 0) return note;
  return `${note} If ${spanName} are the ones that are early, give --rollovers ${-rollovers}.`;
}

/** What was assumed in reading a file, and then what was left out of it. */
export function notesOn({ assumptions, warnings }: TrackFileContent): string[] {
  return [...assumptions.map(({ message }) => message), ...warnings];
}

export function checkHasTracks(file: TrackFileContent, fileName: string): void {
  if (file.tracks.length > 0) return;
  throw new InputError([`no fix could be read from ${fileName}.`, ...notesOn(file)].join(' '));
}

/**
 * The GPS time of each fix. A leap second, 23:59:60, has no count of UTC milliseconds of its own, and
 * shares that of the second after it. It is told from that one by coming first in the file.
 */
export function gpsTimesS(utcMs: Float64Array): Float64Array {
  const gpsS = utcMs.map(gpsSecondsAt);
  for (let fix = gpsS.length - 2; fix >= 0; fix--) {
    const isRepeated = gpsS[fix] >= gpsS[fix + 1];
    if (isRepeated && gpsS[fix] - gpsSecondsAt(utcMs[fix] - 1000) > 1.5) gpsS[fix] -= 1;
  }
  return gpsS;
}

/** The fixes in order of time. Of several at one time, the first in the list is kept. */
export function inTimeOrder(fixes: number[], timeS: Float64Array): number[] {
  const order = fixes.toSorted((a, b) => timeS[a] - timeS[b]);
  return order.filter((fix, i) => i === 0 || timeS[fix] - timeS[order[i - 1]] >= REPEATED_TIME_S);
}

/**
 * The height of each fix above the ellipsoid. It is NaN if there is none, or only one above the
 * ground.
 */
export function ellipsoidalHeightsM({ fixes, datum, isAboveGround }: RecordedTrack): Float64Array {
  const { latDeg, lonDeg, altitudeM } = onEgm96(fixes);
  return altitudeM.map((eachM, fix) => {
    const isFromGround = datum === 'ground' || isAboveGround?.[fix] === 1;
    if (isFromGround || !(Math.abs(eachM) <= LIMITS.trackHeightM)) return NaN;
    return datum === 'ellipsoid' ? eachM : eachM + geoidHeightM(latDeg[fix], lonDeg[fix]);
  });
}

/** Says how the heights were put on the ellipsoid, unless the file or the user settled that. */
export function datumNotes({ fixes, datum }: RecordedTrack, options: TrackOptions): string[] {
  if (hasOwnSeparations(fixes)) {
    return ['Its heights were made ellipsoidal with its own geoid separation.'];
  }
  if (datum === 'pressure') {
    return [
      'Its heights are pressure altitudes, and were taken to be above sea level. Vertical errors include the difference, which the weather sets.',
    ];
  }
  if (datum === 'ellipsoid' || options.datum !== undefined) return [];
  return [
    'Its heights were taken to be above sea level. If that is wrong, give --datum ellipsoid.',
  ];
}

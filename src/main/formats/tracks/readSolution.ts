/**
 * Reads another program's or receiver's result as a solution of a run. It keeps the file's own rate,
 * gaps and bad epochs, and has a covariance, a velocity and a fix status only where the file does.
 */
import { emptyColumns, type Columns } from '@shared/columns';
import { InputError } from '@shared/errors';
import { counted, seconds } from '@shared/format';
import { rounded } from '@shared/numbers';
import { ATTITUDE_COLUMNS } from '@shared/run/attitude';
import { makeChannel, type Channel } from '@shared/run/channels';
import type { Run } from '@shared/run/run';
import { COVARIANCE_COLUMNS, FixStatus, type Solution } from '@shared/run/solution';
import { SAME_EPOCH_S } from '@shared/run/trajectory';
import { baseName } from '@shared/text';
import { gpsSpanText, utcMsAt } from '@shared/time/gpsTime';
import { DAY_MS, NOMINAL_START_MS, utcDate } from '@shared/time/utc';
import { isRoute } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { toRadians } from '@shared/units';
import type { FileInput } from '../readFile';
import type { Workbook } from '../workbook';
import type { DetailedTrack } from './context';
import { LOGGED_CHANNELS, type FixDetails } from './fixDetails';
import { choicePrompt, chosenTrack } from './flights';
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

type RunTimes = Pick<Run, 'startGpsS' | 'startUtc' | 'timeS'>;

/**
 * A double holds a time since 1980 to a quarter of a microsecond, so finer digits are rounding
 * error.
 */
const TIME_DECIMALS = 6;

/** These options can move a file's times, so a refusal repeats what was assumed of them. */
const TIME_OPTIONS: (keyof TrackOptions)[] = ['timeZone', 'dateOrder', 'date'];

export async function readSolution(
  file: FileInput,
  run: RunTimes,
  name: string,
): Promise<Solution> {
  const { fileName, options } = file;
  const content = await openTrackFile(file, 'a solution must be an RTKLIB .pos or a timed track');
  const trackFile = readNearRun(content, file, run, options.track !== undefined);
  checkHasTracks(trackFile, fileName);
  checkIsTimed(trackFile, fileName);

  const notes = notesOn(trackFile);
  const { tracks } = trackFile;
  const offered = options.track === undefined ? tracks : [chosenTrack(tracks, fileName, options)];
  const duringRun = offered.filter((each) =>
    timesOnRunS(each, trackFile, run).some((timeS) => isDuring(run, timeS)),
  );
  if (duringRun.length === 0) throw noOverlapError(offered, trackFile, run, fileName);
  if (duringRun.length > 1) {
    throw new InputError(choicePrompt(readNearRun(content, file, run, true).tracks, fileName));
  }
  if (offered.length > 1) {
    notes.push(`Of its ${offered.length} tracks, the only one during the run was taken.`);
  }

  const [track] = duringRun;
  const timeS = timesOnRunS(track, trackFile, run);
  const heightM = ellipsoidalHeightsM(track);
  const rows = keptRows(track, { timeS, heightM }, run, fileName);
  if (heightM.some(Number.isFinite)) notes.push(...datumNotes(track, options));
  notes.push(...rows.notes);
  return {
    name,
    source: {
      kind: 'import',
      file: baseName(fileName),
      format: trackFile.format,
      notes: notes.map(asOneLine),
    },
    ...columnsOf(track, { timeS, heightM }, rows.kept),
    divergence: null,
  };
}

/** A note may quote the file, and a run file takes no control characters in it. */
function asOneLine(note: string): string {
  return note.replace(/[\p{Cc}\s]+/gu, ' ').toWellFormed();
}

function spanOf({ startGpsS, timeS }: RunTimes): GpsSpan {
  return [startGpsS + timeS[0], startGpsS + timeS[timeS.length - 1]];
}

function isDuring({ timeS }: RunTimes, atS: number): boolean {
  return atS >= timeS[0] - SAME_EPOCH_S && atS <= timeS[timeS.length - 1] + SAME_EPOCH_S;
}

/** Reads the file, and takes from the run what the file leaves open of its date. */
function readNearRun(
  content: string | Workbook,
  { fileName, options }: FileInput,
  run: RunTimes,
  splitsFlights: boolean,
): TrackFileContent {
  const span = spanOf(run);
  const runGpsS = (span[0] + span[1]) / 2;
  const read = (each: TrackOptions): TrackFileContent =>
    readTrackFile(content, fileName, each, { splitsFlights, runGpsS });
  const datedSpan = run.startUtc === undefined ? undefined : span;
  const file = readAcrossRollovers(read, options, datedSpan, 'the run’s dates');
  const hasNoDate = file.assumptions.some(({ option }) => option === 'date');
  if (!hasNoDate || file.tracks.length === 0 || isRoute(file.tracks[0])) return file;
  if (file.hasElapsedTimes) {
    const message =
      'The file has only elapsed times, which were counted from the start of the run. If they count from midnight, give --date YYYY-MM-DD.';
    const others = file.assumptions.filter(({ option }) => option !== 'date');
    return { ...file, assumptions: [{ option: 'date', message }, ...others] };
  }

  const { utcMs } = file.tracks[0].fixes;
  const apartMs = utcMsAt(runGpsS) - utcMs[utcMs.length >> 1];
  const date = utcDate(NOMINAL_START_MS + DAY_MS * Math.round(apartMs / DAY_MS));
  const dated = read({ ...options, date });
  const message = `The file has no date, so it was started on ${date}, to meet the run. If that is wrong, give --date YYYY-MM-DD.`;
  return { ...dated, assumptions: [{ option: 'date', message }, ...dated.assumptions] };
}

function checkIsTimed(file: TrackFileContent, fileName: string): void {
  if (!file.tracks.every(isRoute)) return;
  const advice = file.reading.headings ? ' If a column has them, give --column time=HEADING.' : '';
  const refusal = `${fileName} has no times, and a solution needs one for each fix.${advice}`;
  throw new InputError([refusal, ...file.warnings].join(' '));
}

/** The time of each fix, in seconds from the start of the run. */
function timesOnRunS(
  { fixes }: DetailedTrack,
  { hasElapsedTimes }: TrackFileContent,
  { startGpsS }: RunTimes,
): Float64Array {
  const timeS = hasElapsedTimes
    ? fixes.utcMs.map((utcMs) => (utcMs - NOMINAL_START_MS) / 1000)
    : gpsTimesS(fixes.utcMs).map((gpsS) => gpsS - startGpsS);
  // Adding 0 turns −0 into 0.
  return timeS.map((eachS) => rounded(eachS, TIME_DECIMALS) + 0);
}

function noOverlapError(
  tracks: DetailedTrack[],
  file: TrackFileContent,
  run: RunTimes,
  fileName: string,
): InputError {
  const spanText = (timesS: number[]): string => {
    if (!file.hasElapsedTimes) return gpsSpanText(timesS.map((timeS) => run.startGpsS + timeS));
    const firstS = timesS.reduce((a, b) => Math.min(a, b));
    const lastS = timesS.reduce((a, b) => Math.max(a, b));
    return `${seconds(firstS)} to ${seconds(lastS)}`;
  };
  const fileSpan = spanText(tracks.flatMap((track) => [...timesOnRunS(track, file, run)]));
  const runSpan = spanText([run.timeS[0], run.timeS[run.timeS.length - 1]]);
  const isNominal = run.startUtc === undefined && !file.hasElapsedTimes;
  const assumed = file.assumptions.filter(({ option }) => TIME_OPTIONS.includes(option));
  const sentences = [
    `${fileName} has no fix during the run: it runs from ${fileSpan}, and the run from ${runSpan}.`,
    ...(isNominal ? ['The run has no date of its own, so that one is nominal.'] : []),
    ...assumed.map(({ message }) => message),
  ];
  return new InputError(sentences.join(' '));
}

/** These columns have a row for each fix of the file. */
type FileColumns = Columns<'timeS' | 'heightM'>;

/**
 * The fixes that become the solution's rows, in order of time, with a note on each kind that does
 * not.
 */
function keptRows(
  track: DetailedTrack,
  { timeS, heightM }: FileColumns,
  run: RunTimes,
  fileName: string,
): { kept: number[]; notes: string[] } {
  const all = [...timeS.keys()];
  const during = all.filter((fix) => isDuring(run, timeS[fix]));
  const withoutFix = during.filter((fix) => Number.isNaN(track.fixes.latDeg[fix]));
  const withFix = during.filter((fix) => !Number.isNaN(track.fixes.latDeg[fix]));
  if (withFix.length === 0) {
    throw new InputError(`${fileName} has no position during the run, only epochs without a fix`);
  }

  // Where an epoch is given both with and without a fix, the fix comes first, and is kept.
  const kept = inTimeOrder([...withFix, ...withoutFix], timeS);
  const leftOut: [count: number, reason: string][] = [
    [all.length - during.length, 'from before or after the run'],
    [during.length - kept.length, 'for repeating a time'],
  ];
  const notes = leftOut
    .filter(([count]) => count > 0)
    .map(([count, reason]) => `Left out ${counted(count, 'epoch')} ${reason}.`);
  const withoutHeight = withFix.filter((fix) => Number.isNaN(heightM[fix])).length;
  if (withoutHeight === withFix.length) notes.unshift(noHeightsNote(track));
  else if (withoutHeight > 0) {
    const epochs = counted(withoutHeight, 'epoch');
    notes.unshift(`At ${epochs} it has no usable height, and only a horizontal error.`);
  }
  return { kept, notes };
}

/**
 * The heights stay unknown, since one taken from the run would show a vertical error of 0 that
 * nobody measured.
 */
function noHeightsNote({ datum }: DetailedTrack): string {
  return datum === 'ground'
    ? 'Its heights are above the ground, so only its horizontal errors are measured. If that is wrong, give --datum or --column altitude=HEADING.'
    : 'It has no usable heights, so only its horizontal errors are measured. If it has them, give --column altitude=HEADING or --altitude-unit.';
}

function columnsOf(
  { fixes, details: allDetails }: DetailedTrack,
  { timeS, heightM }: FileColumns,
  rows: number[],
): Omit<Solution, 'name' | 'source' | 'divergence'> {
  const kept = (column: Float64Array): Float64Array =>
    Float64Array.from(rows, (fix) => column[fix]);
  const details = rows.map((fix): FixDetails => allDetails?.[fix] ?? {});
  const columnsFrom = <Name extends string>(
    names: readonly Name[],
    pick: (each: FixDetails) => Partial<Record<Name, number>> | undefined,
  ): Columns<Name> => {
    const columns = emptyColumns(names, rows.length);
    details.forEach((each, row) => {
      const values = pick(each);
      for (const name of names) columns[name][row] = values?.[name] ?? NaN;
    });
    return columns;
  };
  const velocityMps = columnsFrom(['x', 'y', 'z'], (each) => each.velocityNedMps);
  const attitude = columnsFrom(ATTITUDE_COLUMNS, (each) => each.attitude);
  return {
    timeS: kept(timeS),
    track: {
      latRad: kept(fixes.latDeg).map(toRadians),
      lonRad: kept(fixes.lonDeg).map(toRadians),
      heightM: kept(heightM),
      velocityNorthMps: velocityMps.x,
      velocityEastMps: velocityMps.y,
      velocityDownMps: velocityMps.z,
    },
    ...(attitude.yawRad.some(Number.isFinite) && { attitude }),
    channels: channelsOf(columnsFrom(LOGGED_CHANNELS, (each) => each)),
    status: Uint8Array.from(details, ({ status }) => status ?? FixStatus.unknown),
    positionCovarianceM2: columnsFrom(COVARIANCE_COLUMNS, (each) => each.positionCovarianceM2),
    velocityCovarianceM2ps2: columnsFrom(
      COVARIANCE_COLUMNS,
      (each) => each.velocityCovarianceM2ps2,
    ),
  };
}

/** Programs fill a field that they have no use for with zeros, and such a field gives no channel. */
function channelsOf(logged: Columns<(typeof LOGGED_CHANNELS)[number]>): Channel[] {
  return LOGGED_CHANNELS.filter((id) => logged[id].some(Boolean)).map((id) =>
    makeChannel(id, logged[id]),
  );
}

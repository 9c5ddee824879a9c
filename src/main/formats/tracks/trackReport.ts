import { InputError, quote } from '@shared/errors';
import type { FixSummary, TrackReport, TrackSummary } from '@shared/fileReport';
import { isoTime } from '@shared/time/utc';
import { isRoute, type RecordedTrack } from '@shared/tracks/trackFile';
import type { Doubt, TrackOptions } from '@shared/tracks/trackOptions';
import { readTrackFile } from './readTrackFile';
import { previewTrack } from './trackScenario';

/** A flight with this share of a file's fixes is the one that it is about. The rest are scraps. */
const MAIN_SHARE = 0.9;
const MOST_LISTED = 10;

export function reportOnTracks(text: string, fileName: string, options: TrackOptions): TrackReport {
  const file = readTrackFile(text, fileName, options);
  const { tracks } = file;
  const report: TrackReport = { kind: 'track', ...file, tracks: tracks.map(summaryOf) };
  if (tracks.length === 0) {
    const aboutColumns = file.doubts.filter(({ option }) => option === 'columns');
    const reasons = [...aboutColumns.map(({ message }) => message), ...file.warnings];
    return {
      ...report,
      obstacle: [`${fileName} is a table, but no fix could be read from it.`, ...reasons].join(' '),
    };
  }

  const index =
    options.track === undefined
      ? mainTrack(report.tracks)
      : askedTrack(tracks, options.track, fileName);
  if (index < 0) {
    return {
      ...report,
      obstacle: choicePrompt(tracks, fileName),
    };
  }
  const isUnasked = tracks.length > 1 && options.track === undefined;
  const doubts = isUnasked ? [choiceDoubt(tracks, index), ...file.doubts] : file.doubts;
  try {
    return {
      ...report,
      doubts,
      preview: previewTrack({ ...file, doubts }, index, fileName, options),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const subject = tracks.length > 1 ? `${quote(tracks[index].name)} in ${fileName}` : fileName;
    return { ...report, obstacle: `${subject} cannot be flown: ${error.message}` };
  }
}

/** The only track, or the one that `--track` names. */
export function chosenTrack(
  tracks: RecordedTrack[],
  fileName: string,
  { track }: TrackOptions,
): RecordedTrack {
  if (tracks.length > 1 && track === undefined)
    throw new InputError(choicePrompt(tracks, fileName));
  return tracks[askedTrack(tracks, track ?? '1', fileName)];
}

function choicePrompt(tracks: RecordedTrack[], fileName: string): string {
  return `${fileName} has ${tracks.length} flights; choose one with --track: ${choicesOf(tracks)}`;
}

function choiceDoubt(tracks: RecordedTrack[], index: number): Doubt {
  const guess = `The file has ${tracks.length} flights, and number ${index + 1}, by far the longest, was taken.`;
  return { option: 'track', message: `${guess} For another, give --track: ${choicesOf(tracks)}.` };
}

function mainTrack(tracks: TrackSummary[]): number {
  const total = tracks.reduce((sum, { fixes }) => sum + fixes, 0);
  return tracks.findIndex(({ fixes }) => fixes >= MAIN_SHARE * total);
}

/** By its number, its name, or a word of its name. */
function askedTrack(tracks: RecordedTrack[], asked: string, fileName: string): number {
  if (/^\d+$/.test(asked) && Number(asked) >= 1 && Number(asked) <= tracks.length)
    return Number(asked) - 1;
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
  const shown = tracks.slice(0, MOST_LISTED).map(({ name }, i) => `${i + 1} for ${quote(name)}`);
  return [
    ...shown,
    ...(tracks.length > MOST_LISTED ? ['and more that "pelorus inspect" lists'] : []),
  ].join(', ');
}

function summaryOf(track: RecordedTrack): TrackSummary {
  const { name, datum } = track;
  const { utcMs, latDeg, lonDeg, altitudeM } = track.fixes;
  const highest = (column: Float64Array): number =>
    column.reduce((most, each) => (each > most ? each : most), -Infinity);
  const fixAt = (fix: number): FixSummary => ({
    time: isRoute(track) ? null : isoTime(utcMs[fix]),
    latDeg: latDeg[fix],
    lonDeg: lonDeg[fix],
  });
  const maxAltitudeM = highest(altitudeM);
  return {
    name,
    fixes: utcMs.length,
    durationS: isRoute(track)
      ? null
      : Math.round(highest(utcMs) - utcMs.reduce((a, b) => Math.min(a, b))) / 1000,
    maxAltitudeM: Number.isFinite(maxAltitudeM) ? Number(maxAltitudeM.toFixed(3)) : null,
    datum,
    first: fixAt(0),
    last: fixAt(utcMs.length - 1),
  };
}

import { InputError, quote } from '@shared/errors';
import type { FixSummary, TrackReport, TrackSummary } from '@shared/fileReport';
import { isoTime } from '@shared/time/utc';
import { isRoute, type RecordedTrack } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import type { Workbook } from '../workbook';
import { askedTrack, choiceDoubt, choicePrompt, mainTrack } from './chooseTrack';
import { readTrackFile } from './readTrackFile';
import { previewTrack } from './trackScenario';

export function reportOnTracks(
  content: string | Workbook,
  fileName: string,
  options: TrackOptions,
): TrackReport {
  const file = readTrackFile(content, fileName, options);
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
    return { ...report, obstacle: choicePrompt(tracks, fileName) };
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

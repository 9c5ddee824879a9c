import type { TrackReport } from '@shared/fileReport';
import { duration, fixed } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { TRACK_FLAGS, type TrackOptions } from '@shared/tracks/trackOptions';
import { OPTION_LABELS } from './optionsDraft';

/**
 * The window has a control for each flag, so this takes the advice to give a flag out of a message.
 */
export function withoutFlags(message: string): string {
  return message
    .replace(/; choose one with --track.*/, '. Choose one.')
    .replace(/; (?:check )?--.*|; if [^;]*, give --.*/, '.')
    .replace(/ (?:(?:If|For) [^.]*, give|Give) --.*| \(--\w+\)/, '')
    .replace(/; the columns are .*/, '.')
    .replace(/(?<=settles this, so )--[\w-]+/, labelOf);
}

function labelOf(flag: string): string {
  const options = Object.keys(TRACK_FLAGS) as (keyof TrackOptions)[];
  const option = options.find((each) => TRACK_FLAGS[each] === flag);
  return option ? `“${OPTION_LABELS[option]}”` : flag;
}

export function summaryLine({ format, tracks, preview }: TrackReport): string {
  if (!preview) return format;
  const { fixes, durationS, first, maxAltitudeM } = tracks[preview.track];
  const times =
    first.time && preview.scenario.startUtc
      ? ` from ${utcText(Date.parse(preview.scenario.startUtc))}`
      : '';
  return [
    format,
    durationS === null
      ? `${fixes} points with no times`
      : `${fixes} fixes over ${duration(durationS)}${times}`,
    ...(maxAltitudeM === null ? [] : [`highest ${fixed(maxAltitudeM, 0)} m`]),
  ].join(' · ');
}

/** Lists the assumptions first, and then what was dropped and corrected. */
export function findingsOf({
  doubts,
  warnings,
  preview,
}: TrackReport): { text: string; isAssumption: boolean }[] {
  const assumptions = doubts.map(({ message }) => message);
  const all = new Set([...assumptions, ...warnings, ...(preview?.scenario.source?.notes ?? [])]);
  return [...all].map((message) => ({
    text: withoutFlags(message),
    isAssumption: assumptions.includes(message),
  }));
}

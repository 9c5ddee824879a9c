import type { TrackReport } from '@shared/fileReport';
import { duration, fixed } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { TRACK_FLAGS, type TrackOptions } from '@shared/tracks/trackOptions';
import { OPTION_LABELS } from './optionsDraft';

/** The window has a control for each flag, so it leaves out the advice to give one. */
export function withoutFlags(message: string): string {
  return message
    .replace(/; choose one with --track.*/, '. Choose one.')
    .replace(/; (?:check )?--.*|; if [^;]*, give --.*/, '.')
    .replace(/ (?:(?:If|For) [^.]*, give|Give) --.*| \(--\w+\)/, '')
    .replace(/; the columns are .*/, '.')
    .replace(/(?<=no doubt that )--[\w-]+/, labelOf);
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

/** The guesses first, then what was dropped and mended. */
export function findingsOf({
  doubts,
  warnings,
  preview,
}: TrackReport): { text: string; isGuess: boolean }[] {
  const guesses = doubts.map(({ message }) => message);
  const all = new Set([...guesses, ...warnings, ...(preview?.scenario.source?.notes ?? [])]);
  return [...all].map((message) => ({
    text: withoutFlags(message),
    isGuess: guesses.includes(message),
  }));
}

import type { TrackReport } from '@shared/fileReport';
import { duration, fixed } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { withoutFlags } from '../ui/flags';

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

import type { RunSummary } from '@shared/run/summary';
import type { Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { Track } from '@shared/run/track';
import { toDegrees } from '@shared/units';

/** What the formats that hold one solution are written from. */
export interface TrackExport {
  summary: RunSummary;
  run: Run;
  solution: Solution;
}

/** A simulation has no date. Formats that need one start at this nominal moment. */
const NOMINAL_START_MS = Date.UTC(2000, 0, 1);

export interface Fix {
  epoch: number;
  timeS: number;
  /** ISO 8601, to the millisecond. */
  utc: string;
  latDeg: number;
  lonDeg: number;
  /** A simulation has no geoid, so this is above both the ellipsoid and the sea. */
  heightM: number;
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

export function utcAt(timeS: number): string {
  return new Date(NOMINAL_START_MS + Math.round(1000 * timeS)).toISOString();
}

/** The epochs at which a track exists, to a millimetre. */
export function fixesOf({ recording }: Run, track: Track): Fix[] {
  const fixes = Array.from(recording.timeS, (timeS, epoch) => ({
    epoch,
    timeS,
    utc: utcAt(timeS),
    latDeg: rounded(toDegrees(track.latRad[epoch]), 8),
    lonDeg: rounded(toDegrees(track.lonRad[epoch]), 8),
    heightM: rounded(track.heightM[epoch], 3),
  }));
  return fixes.filter(({ latDeg }) => !Number.isNaN(latDeg));
}

/** Runs of consecutive epochs, so that no line is drawn across a spell with no fix. */
export function segmentsOf(run: Run, track: Track): Fix[][] {
  return [...Map.groupBy(fixesOf(run, track), ({ epoch }, i) => epoch - i).values()];
}

export function titleOf({ summary, solution }: TrackExport): string {
  return `${summary.name} (${solution.filter})`;
}

export function descriptionOf({ summary }: TrackExport): string {
  const tags = summary.tags.length > 0 ? `Tags: ${summary.tags.join(', ')}` : '';
  return ['Simulated by Pelorus; the date is nominal.', summary.notes, tags]
    .filter(Boolean)
    .join('\n');
}

export interface ReceiverDops {
  horizontal: number;
  vertical: number;
  position: number;
}

export function dopsAt({ geometry }: Run, epoch: number): ReceiverDops {
  const horizontal = Math.hypot(geometry.northDop[epoch], geometry.eastDop[epoch]);
  const vertical = geometry.downDop[epoch];
  return { horizontal, vertical, position: Math.hypot(horizontal, vertical) };
}

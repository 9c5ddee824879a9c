import { rounded } from '@shared/numbers';
import type { RunSummary } from '@shared/run/summary';
import { factsOf, type Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { Track } from '@shared/geodesy/track';
import { remarksOnRun } from '@shared/run/remarks';
import { gpsSecondsAt, utcMsAt, weekAndSeconds } from '@shared/time/gpsTime';
import { startMsOf } from '@shared/time/utc';
import { toDegrees } from '@shared/units';
import { geoidHeightM } from '../geoid';

/** What the formats that hold one solution are written from. */
export interface TrackExport {
  summary: RunSummary;
  run: Run;
  solution: Solution;
}

export interface Fix {
  epoch: number;
  timeS: number;
  /** ISO 8601, to the millisecond. */
  utc: string;
  latDeg: number;
  lonDeg: number;
  /** Above the ellipsoid. */
  heightM: number;
}

/** KML, GPX and NMEA give heights above sea level, and the last two also the geoid's above the ellipsoid. */
export function seaLevelOf({ latDeg, lonDeg, heightM }: Fix): {
  altitudeM: number;
  geoidM: number;
} {
  const geoidM = rounded(geoidHeightM(latDeg, lonDeg), 1);
  return { altitudeM: rounded(heightM - geoidM, 3), geoidM };
}

/** A tenth of a millisecond, as in the times of real epochs. */
export const GPS_TIME_DECIMALS = 4;

function gpsSecondsInto({ scenario, observation }: Run, timeS: number): number {
  return (observation ? observation.startGpsS : gpsSecondsAt(startMsOf(scenario))) + timeS;
}

/** Before 1980 the week is negative. */
export function gpsTimeAt(run: Run, timeS: number): { week: number; secondsOfWeek: number } {
  return weekAndSeconds(rounded(gpsSecondsInto(run, timeS), GPS_TIME_DECIMALS));
}

/** By way of GPS time, which runs on through a leap second. */
export function utcAt(run: Run, timeS: number): string {
  return new Date(Math.round(utcMsAt(gpsSecondsInto(run, timeS)))).toISOString();
}

/** The epochs at which a track exists, to a millimetre. */
export function fixesOf(run: Run, track: Track): Fix[] {
  const fixes = Array.from(run.recording.timeS, (timeS, epoch) => ({
    epoch,
    timeS,
    utc: utcAt(run, timeS),
    latDeg: rounded(toDegrees(track.latRad[epoch]), 8),
    lonDeg: rounded(toDegrees(track.lonRad[epoch]), 8),
    heightM: rounded(track.heightM[epoch], 3),
  }));
  return fixes.filter(({ latDeg }) => !Number.isNaN(latDeg));
}

/** Runs of consecutive epochs, so that no line is drawn across an interval with no fix. */
export function segmentsOf(run: Run, track: Track): Fix[][] {
  return [...Map.groupBy(fixesOf(run, track), ({ epoch }, i) => epoch - i).values()];
}

export function titleOf({ summary, solution }: TrackExport): string {
  return `${summary.name} (${solution.filter})`;
}

export function provenanceOf(run: Run): string {
  const date = factsOf(run).startUtc === undefined ? ['The date is nominal.'] : [];
  return ['Made by Pelorus.', ...remarksOnRun(run), ...date].join(' ');
}

/** For formats that take no users' text. */
export function receiverNoticeOf({ observation }: Run): string {
  return observation ? 'solved from RINEX files' : 'the receiver is simulated';
}

export function descriptionOf({ summary, run }: TrackExport): string {
  const tags = summary.tags.length > 0 ? `Tags: ${summary.tags.join(', ')}` : '';
  return [provenanceOf(run), summary.notes, tags].filter(Boolean).join('\n');
}

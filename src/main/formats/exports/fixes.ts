/** What the writers of tracks share: fixes in degrees, times in UTC and GPS time, and titles. */
import { rounded, splitWhere } from '@shared/numbers';
import { remarksOnRun } from '@shared/run/remarks';
import { referenceFor, type Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { OpenRun } from '@shared/run/summary';
import { longestStepS, trackAt, type Reference, type Trajectory } from '@shared/run/trajectory';
import { utcMsAt, weekAndSeconds } from '@shared/time/gpsTime';
import { toDegrees } from '@shared/units';
import { geoidHeightM } from '../geoid';

/** What the formats that hold one solution are written from. */
export interface TrackExport extends OpenRun {
  solution: Solution;
}

export type TimedTrack = Pick<Trajectory, 'timeS' | 'track'>;

export interface Fix {
  /** Its row in the trajectory. */
  row: number;
  timeS: number;
  /** ISO 8601, to the millisecond. */
  utc: string;
  latDeg: number;
  lonDeg: number;
  /** The height above the ellipsoid. It is NaN for a 2-D fix. */
  heightM: number;
}

/**
 * KML, GPX and NMEA give heights above sea level, and the last two also the geoid's above the
 * ellipsoid.
 */
export function seaLevelOf({ latDeg, lonDeg, heightM }: Fix): {
  altitudeM: number;
  geoidM: number;
} {
  const geoidM = rounded(geoidHeightM(latDeg, lonDeg), 1);
  return { altitudeM: rounded(heightM - geoidM, 3), geoidM };
}

/** The times of real epochs are kept to a tenth of a millisecond. */
export const GPS_TIME_DECIMALS = 4;

/** Before 1980 the week is negative. */
export function gpsTimeAt(run: Run, timeS: number): { week: number; secondsOfWeek: number } {
  return weekAndSeconds(rounded(run.startGpsS + timeS, GPS_TIME_DECIMALS));
}

/** It goes by way of GPS time, which runs on through a leap second. */
export function utcAt(run: Run, timeS: number): string {
  return new Date(Math.round(utcMsAt(run.startGpsS + timeS))).toISOString();
}

/** The rows that have a position, rounded to a millimetre. */
export function fixesOf(run: Run, { timeS, track }: TimedTrack): Fix[] {
  const fixes = Array.from(timeS, (atS, row) => ({
    row,
    timeS: atS,
    utc: utcAt(run, atS),
    latDeg: rounded(toDegrees(track.latRad[row]), 8),
    lonDeg: rounded(toDegrees(track.lonRad[row]), 8),
    heightM: rounded(track.heightM[row], 3),
  }));
  return fixes.filter(({ latDeg }) => !Number.isNaN(latDeg));
}

/**
 * The unbroken parts of a track, so that no line is drawn where there is no fix. A track on the run's
 * epochs has an empty row there, and one at its own rate may have no row at all.
 */
export function segmentsOf(run: Run, timedTrack: TimedTrack): Fix[][] {
  const fixes = fixesOf(run, timedTrack);
  const maxStepS = timedTrack.timeS === run.timeS ? Infinity : longestStepS(timedTrack.timeS);
  const isBreak = (from: number, to: number): boolean =>
    fixes[to].row > fixes[from].row + 1 || fixes[to].timeS - fixes[from].timeS > maxStepS;
  return splitWhere([...fixes.keys()], isBreak).map((indices) => indices.map((i) => fixes[i]));
}

/** Formats that need a height for every fix pass over 2-D fixes, unless the track has only those. */
export function withoutMixedHeights(timedTrack: TimedTrack): TimedTrack {
  if (!hasHeights(timedTrack)) return timedTrack;
  const { timeS, track } = timedTrack;
  const latRad = track.latRad.map((each, row) => (Number.isNaN(track.heightM[row]) ? NaN : each));
  return { timeS, track: { ...track, latRad } };
}

export function hasHeights({ track }: TimedTrack): boolean {
  return track.heightM.some(Number.isFinite);
}

/** A reference is written at the run's epochs, whatever its own rate. */
export function atEpochs({ earth, timeS }: Run, reference: Reference): TimedTrack {
  return { timeS, track: trackAt(earth, reference, timeS) };
}

/** What the solution's errors are measured from, if anything. */
export function referenceTrackOf({ run, solution }: TrackExport): TimedTrack | undefined {
  const reference = referenceFor(run, solution);
  return reference && atEpochs(run, reference);
}

export function titleOf({ summary, solution }: TrackExport): string {
  return `${summary.name} (${solution.name})`;
}

export function provenanceOf({ run, solution: { source } }: TrackExport): string {
  const file = source.kind === 'import' ? [`This solution was read from ${source.file}.`] : [];
  const date = run.startUtc === undefined ? ['The date is nominal.'] : [];
  return ['Made by Pelorus.', ...file, ...remarksOnRun(run), ...date].join(' ');
}

/** Says where a track came from, in formats that can hold no users' text. */
export function sourceNoticeOf({ provenance }: Run, solution?: Solution): string {
  if (solution?.source.kind === 'import') return 'read from another file';
  return provenance.scenario ? 'the receiver is simulated' : 'solved from RINEX files';
}

export function descriptionOf(subject: TrackExport): string {
  const { summary } = subject;
  const tags = summary.tags.length > 0 ? `Tags: ${summary.tags.join(', ')}` : '';
  return [provenanceOf(subject), summary.notes, tags].filter(Boolean).join('\n');
}

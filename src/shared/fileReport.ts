/**
 * A report says what Pelorus understood of a file. It is sent by `POST /files`, so its keys never
 * change.
 */
import type { Columns } from './columns';
import { InputError } from './errors';
import { listed } from './format';
import type { Scenario } from './scenario/scenario';
import type { SkySettings } from './scenario/sky';
import type { Fixes, Reading } from './tracks/trackFile';
import type { Assumption, Datum } from './tracks/trackOptions';

export interface FixSummary {
  /** The time is in ISO 8601 and UTC. It is null on a route. */
  time: string | null;
  latDeg: number;
  lonDeg: number;
}

/** Summarises a track as the file has it, before any cleaning. */
export interface TrackSummary {
  name: string;
  fixes: number;
  durationS: number | null;
  maxAltitudeM: number | null;
  datum: Datum;
  first: FixSummary;
  last: FixSummary;
}

/** A preview is one track of the file, cleaned and ready to fly. */
export interface TrackPreview {
  /** This is its index among the file's tracks. */
  track: number;
  fixes: Fixes;
  /** There is a `FixOutcome` for each of the fixes. */
  fates: Uint8Array;
  /**
   * The true path is sampled at up to a few thousand times from the scenario's start, with heights
   * above sea level.
   */
  path: Columns<'timeS' | 'latDeg' | 'lonDeg' | 'altitudeM'>;
  /** It has the default sky and receiver, and the notes of its source say what cleaning did. */
  scenario: Scenario;
}

export interface TrackReport {
  kind: 'track';
  /** The name of the format, such as "GPX" or "CSV (Garmin G1000)". */
  format: string;
  /** It is empty only for a table whose columns are not known, and an assumption then says so. */
  tracks: TrackSummary[];
  reading: Reading;
  /** The assumptions that had to be made. The key has this name in the HTTP interface. */
  doubts: Assumption[];
  /** They say what was left out of the file, and why. */
  warnings: string[];
  /** It is missing if no track is chosen among several, or if the track cannot be flown. */
  preview?: TrackPreview;
  /** This says why there is no preview. */
  obstacle?: string;
}

export interface SkyReport {
  kind: 'almanac' | 'elements' | 'navigation';
  /** The name of the format, such as "YUMA". */
  format: string;
  /** These are all the file's satellites, healthy or not. */
  satellites: string[];
  unhealthy: string[];
  warnings: string[];
  /** It is missing if no satellite is healthy. */
  sky?: SkySettings;
}

export interface ObservationsReport {
  kind: 'observations';
  format: string;
  marker: string;
  epochs: number;
  /** These are the GPS satellites that have a pseudorange on L1. */
  satellites: string[];
  hasDoppler: boolean;
  /** The first and the last epoch are in ISO 8601 and UTC. */
  first: string | null;
  last: string | null;
  warnings: string[];
}

interface ScenarioReport {
  kind: 'scenario';
  scenario: Scenario;
  warnings: string[];
}

/** A run file is only recognised here. Importing it checks it. */
interface RunFileReport {
  kind: 'run';
  warnings: string[];
}

export type FileReport =
  TrackReport | SkyReport | ObservationsReport | ScenarioReport | RunFileReport;

export const FILE_KIND_NAMES: Record<FileReport['kind'], string> = {
  track: 'a track or a table',
  almanac: 'an almanac',
  elements: 'a file of element sets',
  navigation: 'a navigation file',
  observations: 'an observation file',
  scenario: 'a scenario',
  run: 'a run file',
};

export function isSkyReport(report: FileReport): report is SkyReport {
  return 'unhealthy' in report;
}

/**
 * When the timed tracks of a file start and end, or undefined if it has none. A file that has only
 * times of day or elapsed times is not dated, and its span is on a nominal day.
 */
export function timeSpanOf(
  report: FileReport,
): { startMs: number; endMs: number; isDated: boolean } | undefined {
  if (report.kind !== 'track') return undefined;
  const timesMs = report.tracks.flatMap(({ first, last, durationS }) => {
    if (first.time === null || last.time === null || durationS === null) return [];
    const startMs = Math.min(Date.parse(first.time), Date.parse(last.time));
    return [startMs, startMs + 1000 * durationS];
  });
  if (timesMs.length === 0) return undefined;
  const isDated = !report.doubts.some(({ option }) => option === 'date');
  return { startMs: Math.min(...timesMs), endMs: Math.max(...timesMs), isDated };
}

export function skyOfReport(report: FileReport, fileName: string): SkySettings {
  if (!isSkyReport(report)) {
    throw new InputError(
      `${fileName} is ${FILE_KIND_NAMES[report.kind]}, not a sky (YUMA, SEM, TLE, OMM or RINEX navigation)`,
    );
  }
  if (!report.sky) throw new InputError(`${fileName} gives no sky. ${report.warnings.join(' ')}`);
  return report.sky;
}

/** Says which satellites and records of a file were left out of its sky. */
export function omissionsOf(report: FileReport): string[] {
  if (!isSkyReport(report) || report.unhealthy.length === 0) return report.warnings;
  const when = report.kind === 'navigation' ? ' while they are' : '';
  return [
    `Unhealthy, and left out${when}: ${listed(report.unhealthy, 'and')}.`,
    ...report.warnings,
  ];
}

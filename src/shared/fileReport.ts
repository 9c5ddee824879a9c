/** What Pelorus understood of a file. */
import { InputError } from './errors';
import { listed } from './format';
import type { Columns } from './columns';
import type { Scenario } from './scenario/scenario';
import type { SkySettings } from './scenario/sky';
import type { Fixes, Reading } from './tracks/trackFile';
import type { Assumption, Datum } from './tracks/trackOptions';

export interface FixSummary {
  /** ISO 8601, UTC; null on a route. */
  time: string | null;
  latDeg: number;
  lonDeg: number;
}

/** As the file has it, before cleaning. */
export interface TrackSummary {
  name: string;
  fixes: number;
  durationS: number | null;
  maxAltitudeM: number | null;
  datum: Datum;
  first: FixSummary;
  last: FixSummary;
}

/** One track made ready to fly. */
export interface TrackPreview {
  /** Its index among the file's tracks. */
  track: number;
  fixes: Fixes;
  /** A FixFate for each of the fixes. */
  fates: Uint8Array;
  /** The true path, at up to a few thousand times, with heights above sea level. Time 0 is the scenario's start. */
  path: Columns<'timeS' | 'latDeg' | 'lonDeg' | 'altitudeM'>;
  /** With the default sky and receiver. Its source's notes say what cleaning did. */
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
  /** Missing while no track is chosen among several, or if it cannot be flown. */
  preview?: TrackPreview;
  /** Why there is no preview. */
  obstacle?: string;
}

export interface SkyReport {
  kind: 'almanac' | 'elements' | 'navigation';
  /** Such as "YUMA". */
  format: string;
  /** Healthy or not. */
  satellites: string[];
  unhealthy: string[];
  warnings: string[];
  /** Missing if no satellite is healthy. */
  sky?: SkySettings;
}

export interface ObservationsReport {
  kind: 'observations';
  format: string;
  marker: string;
  epochs: number;
  /** Those of GPS that have a range on L1. */
  satellites: string[];
  hasDoppler: boolean;
  /** ISO 8601, UTC. */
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

/** What a sky lacks of its file. */
export function omissionsOf(report: FileReport): string[] {
  if (!isSkyReport(report) || report.unhealthy.length === 0) return report.warnings;
  const when = report.kind === 'navigation' ? ' while they are' : '';
  return [
    `Unhealthy, and left out${when}: ${listed(report.unhealthy, 'and')}.`,
    ...report.warnings,
  ];
}

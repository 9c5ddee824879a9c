/** Reads the scenario, track and sky files that a command names. */
import { existsSync } from 'node:fs';
import { InputError } from '@shared/errors';
import { FILE_KIND_NAMES, omissionsOf, skyOfReport, type FileReport } from '@shared/fileReport';
import { LIMITS } from '@shared/limits';
import { CONSTELLATIONS, SKY_NAMES } from '@shared/scenario/constellations';
import type { Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import { TRACK_FLAGS, type TrackOptions } from '@shared/tracks/trackOptions';
import { readInputFile } from '../service/inputs';
import { BUILT_IN_NAMES, builtInScenario, isBuiltInScenario } from '../service/scenarios';
import { warn } from './terminal';

const ADVICE: Partial<Record<FileReport['kind'], string>> = {
  run: '"pelorus import" takes it',
  observations: '"pelorus solve" takes it',
};

export async function loadFile(path: string, options: TrackOptions): Promise<FileReport> {
  const report = await reportOn(path, options);
  if (report.kind !== 'track') refuseTrackOptions(options, path, report);
  return report;
}

async function reportOn(path: string, options: TrackOptions): Promise<FileReport> {
  const bytes = readInputFile(path, LIMITS.dataFileBytes);
  // This is loaded late, so that a command with no file starts sooner.
  const { readFile } = await import('../formats/readFile');
  return readFile({ bytes, fileName: path, options });
}

/**
 * Refuses track flags where there is no track. Element sets may be in a table, so they take
 * `--date-order`.
 */
export function refuseTrackOptions(
  options: TrackOptions,
  subject: string,
  sky?: { kind: string },
): void {
  const name = (Object.keys(options) as (keyof TrackOptions)[]).find(
    (each) => each !== 'dateOrder' || sky?.kind !== 'elements',
  );
  if (name) {
    throw new InputError(`${TRACK_FLAGS[name]} is for a track file, and ${subject} is not one`);
  }
}

function checkExists(path: string, role: string, names: string): void {
  if (existsSync(path)) return;
  throw new InputError(
    `${role} must be a file or one of ${names}; ${JSON.stringify(path)} is neither`,
  );
}

/** For a track file, this prints on standard error what was assumed, dropped and corrected. */
export async function loadScenario(
  nameOrPath: string,
  options: TrackOptions,
  sky?: SkySettings,
): Promise<Scenario> {
  if (isBuiltInScenario(nameOrPath)) {
    refuseTrackOptions(options, nameOrPath, sky);
    return builtInScenario(nameOrPath);
  }
  checkExists(nameOrPath, 'scenario', BUILT_IN_NAMES);
  const report = await reportOn(nameOrPath, options);
  if (report.kind === 'scenario') {
    refuseTrackOptions(options, nameOrPath, sky);
    return report.scenario;
  }
  if (report.kind !== 'track') {
    const advice = ADVICE[report.kind] ?? 'give it with --sky';
    throw new InputError(
      `${nameOrPath} is ${FILE_KIND_NAMES[report.kind]}, not a scenario or a track; ${advice}`,
    );
  }
  if (!report.preview) throw new InputError(report.obstacle);
  const { scenario } = report.preview;
  const warnings = [...report.doubts.map(({ message }) => message), ...report.warnings];
  for (const note of scenario.source?.notes ?? []) {
    if (warnings.includes(note)) warn(note);
    else console.error(`pelorus: ${note}`);
  }
  return scenario;
}

export async function loadSky(
  nameOrPath: string,
  { dateOrder }: TrackOptions = {},
): Promise<SkySettings> {
  const builtIn = CONSTELLATIONS.get(nameOrPath);
  if (builtIn) return builtIn;
  checkExists(nameOrPath, 'sky', SKY_NAMES);
  const report = await reportOn(nameOrPath, { dateOrder });
  const sky = skyOfReport(report, nameOrPath);
  for (const note of omissionsOf(report)) console.error(`pelorus: ${nameOrPath}: ${note}`);
  return sky;
}

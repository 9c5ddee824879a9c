/** The requests, answers and events that pass between the window and the service over HTTP. */
import type { ExperimentKind, ExperimentSummary } from './experiments/experiment';
import type { ChoiceInfo, FieldInfo } from './fields';
import type { RunSummary, TrialIdentity } from './run/summary';
import type { Scenario } from './scenario/scenario';
import type { SkySettings } from './scenario/sky';
import type { TrackOptions } from './tracks/trackOptions';

export const API_ROOT = '/api/v1';

/**
 * The routes that send a whole run are here too. They give run format 2, where those of v1 give
 * format 1.
 */
export const API_V2_ROOT = '/api/v2';

/** The build writes this file beside the page. */
export const LICENCES_FILE = 'third-party-licences.txt';

export interface ScenarioInfo {
  name: string;
  title: string;
  description: string;
}

interface FamilyInfo {
  name: string;
  description: string;
  choices: ChoiceInfo[];
  parameters: FieldInfo[];
}

export interface PresetInfo {
  name: string;
  /** This is the family, with the parameters, that the name stands for. */
  filter: string;
  description: string;
}

export interface FilterCatalog {
  families: FamilyInfo[];
  presets: PresetInfo[];
  defaults: string[];
}

export interface RunRequest {
  /** This is the name of a built-in scenario, or a whole scenario. It is never a path. */
  scenario?: string | Scenario;
  filters?: string[];
  seed?: number;
  /** This is the name of a built-in sky, or a whole sky. */
  sky?: string | SkySettings;
  /** This is the name of a built-in receiver. */
  receiver?: string;
  startUtc?: string;
  satellitesOut?: string[];
  /** Each changes a field of the scenario, and has the form PATH=VALUE. */
  assignments?: string[];
  name?: string;
}

/** The study has its own scenario and filters. An Allan deviation takes no filters, and one seed. */
export interface ExperimentRequest extends Omit<RunRequest, 'seed'> {
  kind: ExperimentKind;
  /** This is FIRST-LAST, or one seed. */
  seeds?: string;
  /** A sweep has one or two, each of the form NAME=A,B,C. */
  vary?: string[];
  workers?: number;
}

/**
 * This is the `request` part of a multipart form, beside its `file` parts and perhaps a `truth`
 * file.
 */
export interface SolveRequest {
  filters?: string[];
  maskDeg?: number;
  /** It is false for observations that were simulated without an atmosphere. */
  hasAtmosphere?: boolean;
  /** A surveyed point is given as X,Y,Z in ECEF, or as LAT,LON,HEIGHT. */
  truthPoint?: string;
  /** These say how to read the truth file. */
  truthOptions?: TrackOptions;
  name?: string;
}

export type SolveDefaults = Required<Pick<SolveRequest, 'filters' | 'maskDeg'>>;

/** This says what the lists leave out as damaged, and why nothing could be saved at launch. */
export interface ArchiveHealth {
  damagedRuns: number[];
  damagedExperiments: number[];
  launchFailure: string | null;
  /**
   * It is null unless the archive, or anything in it, was found damaged. `POST /repair` is the
   * remedy.
   */
  damage: string | null;
}

export interface Progress {
  /** It goes from 0 to 1. */
  fraction: number;
  stage: string;
}

/** A loss is something that a repair could not copy, or could copy only in part. */
export interface RepairLoss {
  subject: 'run' | 'experiment' | 'archive';
  /** It is null for the archive as a whole. */
  id: number | null;
  /** It is true if the rest of the run or experiment is in the new archive. */
  isCopied: boolean;
  /** The message is a whole sentence. */
  message: string;
}

export interface RepairReport {
  /** These are the paths of the damaged archive, which is left as it was, and of the new one. */
  from: string;
  to: string;
  /** These are the ids of what was copied, whole or in part. They are the same in both archives. */
  runs: number[];
  experiments: number[];
  losses: RepairLoss[];
  /** This sentence says how to open the new archive from now on. */
  advice: string;
}

export type JobProduct =
  { run: RunSummary } | { experiment: ExperimentSummary } | { repair: RepairReport };

export type JobState =
  | { status: 'running'; progress: Progress }
  | ({ status: 'done' } & JobProduct)
  | { status: 'failed'; message: string }
  | { status: 'cancelled' };

export type Job = JobState & {
  id: number;
  /** The title says what the job makes, such as "Monte Carlo: New York to Chicago". */
  title: string;
  /** Both times are in ISO 8601, UTC. A running job has no end yet. */
  startedAt: string;
  endedAt: string | null;
};

/**
 * This names one trial of an experiment. `filter` and `assignments` are those of a
 * `SolutionSpread`.
 */
export type TrialRequest = Omit<TrialIdentity, 'experimentId'>;

/** Opening a trial gives the run that was already flown for it, or else the job that flies it. */
export type OpenedTrial = { run: RunSummary } | { job: Job };

export type MenuCommand =
  | 'new-run'
  | 'solve'
  | 'plan-sky'
  | 'new-experiment'
  | 'experiments'
  | 'edit-scenario'
  | 'export'
  | 'settings'
  | 'keys';

export type ServerEvent =
  | { type: 'job'; job: Job }
  | { type: 'archive-changed' }
  | { type: 'files-offered' }
  | { type: 'command'; command: MenuCommand };

/**
 * A file that was named on the command line or chosen in the menu is offered to the page by number.
 */
export interface OfferedFile {
  id: number;
  name: string;
}

export interface ErrorBody {
  error: string;
}

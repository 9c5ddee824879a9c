/** The requests, answers and events that pass between the window and the service over HTTP. */
import type { ExperimentKind, ExperimentSummary } from './experiments/experiment';
import type { ChoiceInfo, FieldInfo } from './fields';
import type { RunSummary, TrialIdentity } from './run/summary';
import type { Scenario } from './scenario/scenario';
import type { SkySettings } from './scenario/sky';
import type { TrackOptions } from './tracks/trackOptions';

export const API_ROOT = '/api/v1';

/** The routes that send a whole run are here too. They give run format 2, where those of v1 give format 1. */
export const API_V2_ROOT = '/api/v2';

/** The build writes it beside the page. */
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
  /** The family and parameters that the name stands for. */
  filter: string;
  description: string;
}

export interface FilterCatalog {
  families: FamilyInfo[];
  presets: PresetInfo[];
  defaults: string[];
}

export interface RunRequest {
  /** The name of a built-in scenario, or a whole scenario. Never a path. */
  scenario?: string | Scenario;
  filters?: string[];
  seed?: number;
  /** The name of a built-in sky, or a whole one. */
  sky?: string | SkySettings;
  /** The name of a built-in receiver. */
  receiver?: string;
  startUtc?: string;
  satellitesOut?: string[];
  /** Changes to the scenario, each PATH=VALUE. */
  assignments?: string[];
  name?: string;
}

/** The study has its own scenario and filters. An Allan deviation takes no filters, and one seed. */
export interface ExperimentRequest extends Omit<RunRequest, 'seed'> {
  kind: ExperimentKind;
  /** FIRST-LAST, or one seed. */
  seeds?: string;
  /** For a sweep, one or two of NAME=A,B,C. */
  vary?: string[];
  workers?: number;
}

/** The `request` part of a multipart form, beside its `file` parts and perhaps a `truth` file. */
export interface SolveRequest {
  filters?: string[];
  maskDeg?: number;
  /** False for a simulation without one. */
  hasAtmosphere?: boolean;
  /** X,Y,Z or LAT,LON,HEIGHT. */
  truthPoint?: string;
  /** How to read the truth file. */
  truthOptions?: TrackOptions;
  name?: string;
}

export type SolveDefaults = Required<Pick<SolveRequest, 'filters' | 'maskDeg'>>;

/** What the lists leave out, and what could not be written when the app started. */
export interface ArchiveHealth {
  damagedRuns: number[];
  damagedExperiments: number[];
  launchFailure: string | null;
  /** Null unless the archive, or anything in it, was found damaged. `POST /repair` is the remedy. */
  damage: string | null;
}

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  stage: string;
}

/** Something that a repair could not copy, or could copy only in part. */
export interface RepairLoss {
  subject: 'run' | 'experiment' | 'archive';
  /** Null for the archive as a whole. */
  id: number | null;
  /** Whether the rest of it is in the new archive. */
  isCopied: boolean;
  /** A whole sentence. */
  message: string;
}

export interface RepairReport {
  /** The path of the damaged archive, which is left as it was. */
  from: string;
  /** The path of the new archive. */
  to: string;
  /** The ids of what was copied, whole or in part. They are the same in both archives. */
  runs: number[];
  experiments: number[];
  losses: RepairLoss[];
  /** A sentence on how to open the new archive from now on. */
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
  /** What it makes, such as "Monte Carlo: New York to Chicago". */
  title: string;
  /** ISO 8601, UTC. */
  startedAt: string;
  /** Null while it runs. */
  endedAt: string | null;
};

/** One trial of an experiment. `filter` and `assignments` are those of a `SolutionSpread`. */
export type TrialRequest = Omit<TrialIdentity, 'experimentId'>;

/** The run that was already flown for a trial, or else the job that flies it. */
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

/** A file that was named on the command line or chosen in the menu, for the page to open. */
export interface OfferedFile {
  id: number;
  name: string;
}

export interface ErrorBody {
  error: string;
}

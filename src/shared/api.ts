/** What passes between the page and the service, under /api/v1. */
import type { FieldInfo } from './fields';
import type { RunSummary } from './run/summary';
import type { Scenario } from './scenario/scenario';

export const API_ROOT = '/api/v1';

export interface ScenarioInfo {
  name: string;
  title: string;
  description: string;
}

export interface FamilyInfo {
  name: string;
  description: string;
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
  name?: string;
}

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  stage: string;
}

export type JobState =
  | { status: 'running'; progress: Progress }
  | { status: 'done'; run: RunSummary }
  | { status: 'failed'; message: string }
  | { status: 'cancelled' };

export type Job = JobState & { id: number };

export type MenuCommand = 'new-run' | 'edit-scenario' | 'export' | 'settings' | 'keys';

export type ServerEvent =
  { type: 'job'; job: Job } | { type: 'runs-changed' } | { type: 'command'; command: MenuCommand };

export interface ErrorBody {
  error: string;
}

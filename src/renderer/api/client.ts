import {
  API_ROOT,
  API_V2_ROOT,
  type ArchiveHealth,
  type ErrorBody,
  type ExperimentRequest,
  type FilterCatalog,
  type Job,
  type OfferedFile,
  type OpenedTrial,
  type RunRequest,
  type ScenarioInfo,
  type SolveDefaults,
  type SolveRequest,
  type TrialRequest,
} from '@shared/api';
import { ConflictError, NotFoundError } from '@shared/errors';
import type { Experiment, ExperimentSummary } from '@shared/experiments/experiment';
import type { FileReport } from '@shared/fileReport';
import type { GeoidGrid } from '@shared/geodesy/geoid';
import { LIMITS, tooLarge } from '@shared/limits';
import { unpack } from '@shared/pack';
import type { Preferences } from '@shared/preferences';
import type { AnnotationChanges, BookmarkChange } from '@shared/run/annotations';
import { unpackOpenRun } from '@shared/run/codec';
import type { OpenRun, RunSummary } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import type { FlightOutcome } from '@shared/scenario/warnings';
import type { PlanRequest, SkyPlan } from '@shared/sky/planning';
import type { TrackOptions } from '@shared/tracks/trackOptions';

/**
 * Some messages end by naming the command that lists ids. The window has its own lists, and cuts
 * that off.
 */
const COMMAND_HINT = /; "pelorus \w+" shows the ids$/;

function send(
  method: string,
  path: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Response> {
  return sendTo(method, API_ROOT + path, body, signal);
}

async function sendTo(
  method: string,
  url: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Response> {
  const init: RequestInit =
    body instanceof Blob || body instanceof FormData
      ? { body }
      : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
  const response = await fetch(url, { method, signal, ...init }).catch(() => {
    throw new Error('Pelorus is not answering. Start it again.');
  });
  if (response.ok) return response;
  const { error } = (await response.json()) as ErrorBody;
  if (response.status === 404) throw new NotFoundError(error.replace(COMMAND_HINT, ''));
  throw response.status === 409 ? new ConflictError(error) : new Error(error);
}

async function ask<Result>(method: string, path: string, body?: object): Promise<Result> {
  return (await (await send(method, path, body)).json()) as Result;
}

async function askPacked<Result>(
  path: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Result> {
  const response = await send(body ? 'POST' : 'GET', path, body, signal);
  return unpack(new Uint8Array(await response.arrayBuffer())) as Result;
}

function queryOf(fields: Record<string, string>): string {
  return new URLSearchParams(fields).toString();
}

/**
 * A server that refuses a body in mid-upload looks to the page like one that has stopped, so this
 * asks first.
 */
function checkFileSize({ name, size }: File): void {
  if (size > LIMITS.dataFileBytes) throw tooLarge(name, 'is');
}

export const api = {
  scenarios: (): Promise<ScenarioInfo[]> => ask('GET', '/scenarios'),
  scenario: (name: string): Promise<Scenario> => ask('GET', `/scenarios/${name}`),
  filters: (): Promise<FilterCatalog> => ask('GET', '/filters'),
  geoid: (): Promise<GeoidGrid> => askPacked('/geoid'),
  preferences: (): Promise<Preferences> => ask('GET', '/preferences'),
  savePreferences: (changes: Partial<Preferences>): Promise<Preferences> =>
    ask('PATCH', '/preferences', changes),

  health: (): Promise<ArchiveHealth> => ask('GET', '/health'),
  startRepair: (): Promise<Job> => ask('POST', '/repair'),
  listRuns: (): Promise<RunSummary[]> => ask('GET', '/runs?phases=none'),
  async loadRun(id: number): Promise<OpenRun> {
    const response = await sendTo('GET', `${API_V2_ROOT}/runs/${id}/data`);
    return unpackOpenRun(new Uint8Array(await response.arrayBuffer()));
  },
  annotateRun: (id: number, changes: AnnotationChanges): Promise<RunSummary> =>
    ask('PATCH', `/runs/${id}`, changes),
  saveBookmark: (id: number, bookmark: BookmarkChange): Promise<RunSummary> =>
    ask('POST', `/runs/${id}/bookmarks`, bookmark),
  removeBookmark: (id: number, timeS: number): Promise<RunSummary> =>
    ask('DELETE', `/runs/${id}/bookmarks?timeS=${timeS}`),
  importRun: (file: Blob): Promise<RunSummary> => ask('POST', '/runs', file),
  trashRun: (id: number): Promise<Response> => send('DELETE', `/runs/${id}`),
  listTrash: (): Promise<RunSummary[]> => ask('GET', '/trash'),
  restoreRun: (id: number): Promise<RunSummary> => ask('POST', `/trash/${id}/restore`),
  emptyTrash: (): Promise<Response> => send('DELETE', '/trash'),

  async readFile(file: File, options: TrackOptions, signal?: AbortSignal): Promise<FileReport> {
    checkFileSize(file);
    const query = queryOf({ name: file.name, options: JSON.stringify(options) });
    return askPacked(`/files?${query}`, file, signal);
  },
  listOffers: (): Promise<OfferedFile[]> => ask('GET', '/offers'),
  async takeOffer({ id, name }: OfferedFile): Promise<File> {
    return new File([await (await send('DELETE', `/offers/${id}`)).blob()], name);
  },
  planSky: (request: PlanRequest, signal: AbortSignal): Promise<SkyPlan> =>
    askPacked('/sky', request, signal),
  async flightOutcome(scenario: Scenario, signal: AbortSignal): Promise<FlightOutcome> {
    return (await (await send('POST', '/flight', scenario, signal)).json()) as FlightOutcome;
  },

  startRun: (request: RunRequest): Promise<Job> => ask('POST', '/jobs', request),
  solveDefaults: (): Promise<SolveDefaults> => ask('GET', '/solve'),
  async startSolve(request: SolveRequest, files: File[], truth?: File): Promise<Job> {
    const bytes = files.reduce((sum, { size }) => sum + size, truth?.size ?? 0);
    if (bytes > LIMITS.solveBodyBytes) {
      throw new Error(
        `The files are over ${LIMITS.solveBodyBytes / 1e6} MB together. Compress them.`,
      );
    }
    const form = new FormData();
    form.append('request', JSON.stringify(request));
    for (const file of files) form.append('file', file);
    if (truth) form.append('truth', truth);
    return ask('POST', '/solve', form);
  },
  addFilters: (id: number, filters: string[]): Promise<Job> =>
    ask('POST', `/runs/${id}/solutions`, { filters }),
  /**
   * The job ends with the run, whose last solution is the new one. Without a name, it takes the
   * file's.
   */
  async importSolution(
    id: number,
    file: File,
    { name, options = {} }: { name?: string; options?: TrackOptions } = {},
  ): Promise<Job> {
    checkFileSize(file);
    const query = queryOf({
      fileName: file.name,
      options: JSON.stringify(options),
      ...(name !== undefined && { name }),
    });
    return ask('POST', `/runs/${id}/solutions/import?${query}`, file);
  },
  renameSolution: (id: number, name: string, newName: string): Promise<RunSummary> =>
    ask('PATCH', `/runs/${id}/solutions?${queryOf({ name })}`, { name: newName }),
  removeSolution: (id: number, name: string): Promise<RunSummary> =>
    ask('DELETE', `/runs/${id}/solutions?${queryOf({ name })}`),
  /** With null, errors are measured from the run's own truth again, if it has one. */
  chooseReference: (id: number, name: string | null): Promise<RunSummary> =>
    ask('PUT', `/runs/${id}/reference`, { name }),
  listJobs: (): Promise<Job[]> => ask('GET', '/jobs'),
  job: (id: number): Promise<Job> => ask('GET', `/jobs/${id}`),
  cancelJob: (id: number): Promise<Job> => ask('DELETE', `/jobs/${id}`),

  listExperiments: (): Promise<ExperimentSummary[]> => ask('GET', '/experiments'),
  startExperiment: (request: ExperimentRequest): Promise<Job> =>
    ask('POST', '/experiments', request),
  loadExperiment: (id: number): Promise<Experiment> => askPacked(`/experiments/${id}/data`),
  importExperiment: (file: Blob): Promise<ExperimentSummary> =>
    ask('POST', '/experiments/import', file),
  openTrial: (id: number, trial: TrialRequest): Promise<OpenedTrial> =>
    ask('POST', `/experiments/${id}/trials`, trial),
  deleteExperiment: (id: number): Promise<Response> => send('DELETE', `/experiments/${id}`),

  /**
   * Fetches a URL from `exportUrl` or `experimentExportUrl`, so that the caller can read it as it
   * streams in.
   */
  fetchExport: (url: string, signal: AbortSignal): Promise<Response> =>
    sendTo('GET', url, undefined, signal),
  exportUrl(id: number, query: { format: string; filter?: string }): string {
    return `${API_V2_ROOT}/runs/${id}/export?${queryOf(query)}`;
  },
  experimentExportUrl(id: number, format: string): string {
    return `${API_ROOT}/experiments/${id}/export?${queryOf({ format })}`;
  },
};

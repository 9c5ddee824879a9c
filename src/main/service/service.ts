import { EventEmitter, once } from 'node:events';
import type { ArchiveHealth, OpenedTrial, RepairReport, ServerEvent } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { Experiment, ExperimentSummary } from '@shared/experiments/experiment';
import type { ExperimentExportFormatName, ExportFormatName } from '@shared/exportFormats';
import { parseInput } from '@shared/fields';
import { TRASH_DAYS } from '@shared/limits';
import { annotationChangesSchema, type BookmarkChange } from '@shared/run/annotations';
import type { OpenRun, RunSummary, TrialIdentity } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import type { FlightOutcome } from '@shared/scenario/warnings';
import type { PlanInput, SkyPlan } from '@shared/sky/planning';
import { DAY_MS } from '@shared/time/utc';
import { checkAddedFilters } from '../archive/archive';
import { DamageError } from '../archive/failures';
import type { PreferencesFile } from '../archive/preferencesFile';
import type { Survey } from '../archive/checksum';
import type { FileInput } from '../formats/readFile';
import type { ArchiveClient } from '../jobs/archiveClient';
import type { RunListName } from '../jobs/archiveLists';
import type { Computed } from '../jobs/archiveWriter';
import type { ExperimentPlan } from '../jobs/conductExperiment';
import { JobBoard } from '../jobs/jobBoard';
import type { Supervision, MaybeSerialized } from '../jobs/task';
import type { Download, WORK } from '../jobs/work';
import type { Performer } from '../jobs/workerPool';
import { healthOf, repairedFilesOf } from './archiveHealth';
import { OfferedFiles } from './offeredFiles';
import { checkFilters, planRun, type RunPlan } from './runPlan';
import { builtInScenario } from './scenarios';
import type { SolvePlan } from './solvePlan';
import { trialName } from './trialPlan';

type Bytes = Uint8Array<ArrayBuffer>;

/** Where each kind of work is done. They are apart so that no file waits behind a run. */
interface Workers extends Record<
  'runs' | 'solves' | 'experiments' | 'files',
  Performer<typeof WORK>
> {
  /** An experiment starts more threads from it. */
  workerFile: string;
}

export interface FiltersPlan {
  id: number;
  filters: string[];
}

/** Makes the plan of a trial from its packed experiment, in whichever thread suits the caller. */
type TrialPlanner = (packedExperiment: Bytes) => Promise<MaybeSerialized<RunPlan>>;

/** The use cases, each written once for the command line, the server and the window. */
export class Service {
  readonly events = new EventEmitter<{
    event: [ServerEvent];
    wait: [message: string];
  }>().setMaxListeners(0);
  readonly jobs = new JobBoard((job) => this.publish({ type: 'job', job }));
  readonly offers = new OfferedFiles(() => this.publish({ type: 'files-offered' }));
  private launchFailure: string | null = null;
  /** The job that flies each trial, by the trial's identity, for as long as it runs. */
  private readonly trialJobs = new Map<string, number>();

  /** `isAttended` says whether someone sees the progress of work, and could make room on a full disk. */
  constructor(
    private readonly archive: ArchiveClient,
    private readonly workers: Workers,
    readonly preferences: PreferencesFile,
    private readonly isAttended: boolean,
  ) {
    archive.events.on('change', () => this.publish({ type: 'archive-changed' }));
    archive.events.on('wait', (message) => this.events.emit('wait', message));
  }

  /** It changes with a repair. */
  get archiveFile(): string {
    return this.archive.path;
  }

  publish(event: ServerEvent): void {
    this.events.emit('event', event);
  }

  /** Refuses a file that is no archive, or a newer one. A damaged or a locked archive is let through. */
  async checkArchive(): Promise<void> {
    await this.archive.list('refresh', null).catch((error: unknown) => {
      if (!(error instanceof DamageError)) throw error;
    });
  }

  /**
   * Clears old trash. A new archive gets the study's flight, so that the first screen is not empty.
   * An archive that is damaged, locked or read-only still opens.
   */
  async prepareLaunch(): Promise<void> {
    await this.checkArchive();
    await this.archive.watch();
    const prepare = async (): Promise<void> => {
      const isNew = !(await this.archive.list('hasEverHeldRun', null));
      await this.archive.write('emptyTrash', new Date(Date.now() - TRASH_DAYS * DAY_MS));
      if (isNew) await this.createRun(planRun(builtInScenario()));
      // This checks the file's structure. That it is read-only is told when something is changed.
      else await this.archive.checkWritable().catch(() => undefined);
    };
    const preparation = prepare().catch((error: unknown) => {
      if (!(error instanceof DamageError)) this.launchFailure = messageOf(error);
    });
    // Behind a lock, the preparation goes on after the launch.
    await Promise.race([preparation, once(this.events, 'wait')]);
  }

  async health(): Promise<ArchiveHealth> {
    return { ...(await healthOf(this.archive)), launchFailure: this.launchFailure };
  }

  /** Copies what can be read to a new archive, by default beside the old one, and goes on with that. */
  async repair(newFile: string | undefined, supervision: Supervision): Promise<RepairReport> {
    const target = newFile ?? (await repairedFilesOf(this.archiveFile)).next;
    supervision.onCommitting?.();
    const report = await this.archive.repair(target, supervision).catch((error: unknown) => {
      supervision.signal?.throwIfAborted();
      throw error;
    });
    this.launchFailure = null;
    await this.preferences.moveTo(target);
    return report;
  }

  async createRun(
    plan: MaybeSerialized<RunPlan>,
    supervision: Supervision = {},
  ): Promise<RunSummary> {
    const run = await this.compute(
      () => this.workers.runs.perform('run', plan, supervision),
      supervision,
    );
    return this.saved(this.archive.write('saveRun', run, supervision));
  }

  async solve(plan: SolvePlan, supervision: Supervision): Promise<RunSummary> {
    const run = await this.compute(
      () => this.workers.solves.perform('solve', plan, supervision),
      supervision,
    );
    return this.saved(this.archive.write('saveRun', run, supervision));
  }

  /** Checks filters that are to be added to a run, before any work starts. */
  async planFilters(id: number, asked: readonly string[]): Promise<FiltersPlan> {
    const filters = checkFilters(asked);
    checkAddedFilters(id, await this.showRun(id), filters);
    return { id, filters };
  }

  async addFilters({ id, filters }: FiltersPlan, supervision: Supervision): Promise<RunSummary> {
    const run = await this.compute(async () => {
      const packed = await this.archive.load('packedRun', id, supervision);
      return this.workers.runs.perform('solutions', { packed, filters }, supervision);
    }, supervision);
    return this.saved(
      this.archive.write('addSolutions', { ...run, id, count: filters.length }, supervision),
    );
  }

  /** Returns a `FileReport` as bytes, which `unpack` reads. */
  readFile(order: FileInput, signal?: AbortSignal): Promise<Bytes> {
    return this.workers.files.perform('readFile', order, { signal });
  }

  planSky(order: MaybeSerialized<PlanInput>, signal?: AbortSignal): Promise<SkyPlan> {
    return this.workers.files.perform('sky', order, { signal });
  }

  /** Returns a `GeoidGrid` as bytes, which `unpack` reads. */
  geoid(): Promise<Bytes> {
    return this.workers.files.perform('geoid', undefined);
  }

  flightOutcome(scenario: MaybeSerialized<Scenario>, signal?: AbortSignal): Promise<FlightOutcome> {
    return this.workers.files.perform('flight', scenario, { signal });
  }

  async importRun(bytes: Uint8Array, fileName: string): Promise<RunSummary> {
    const run = await this.workers.files.perform('readRunFile', { bytes, fileName });
    return this.saved(this.archive.write('importRun', run));
  }

  async exportRun(
    id: number,
    format: ExportFormatName,
    filter?: string,
    signal?: AbortSignal,
  ): Promise<Download> {
    const packed = await this.loadPackedRun(id, signal);
    return this.workers.files.perform('exportRun', { packed, format, filter }, { signal });
  }

  /** Newest first. */
  listRuns(): Promise<Survey<RunSummary>> {
    return this.archive.list('runs', null);
  }

  /** A list of summaries, as JSON in UTF-8. */
  listAsJson(name: RunListName): Promise<Bytes> {
    return this.archive.list('json', name);
  }

  showRun(id: number): Promise<RunSummary> {
    return this.archive.list('summary', id);
  }

  loadRun(id: number): Promise<OpenRun> {
    return this.archive.load('run', id);
  }

  loadPackedRun(id: number, signal?: AbortSignal): Promise<Bytes> {
    return this.archive.load('packedRun', id, { signal });
  }

  /** Changes any of the name, tags, notes and bookmarks. */
  async annotateRun(id: number, asked: unknown): Promise<RunSummary> {
    const changes = parseInput(annotationChangesSchema, asked, 'run');
    return this.saved(this.archive.write('annotate', { id, edit: { changes } }));
  }

  saveBookmark(id: number, bookmark: BookmarkChange): Promise<RunSummary> {
    return this.archive.write('annotate', { id, edit: { bookmark } });
  }

  removeBookmark(id: number, timeS: number): Promise<RunSummary> {
    return this.archive.write('annotate', { id, edit: { removedBookmarkS: timeS } });
  }

  deleteRun(id: number): Promise<void> {
    return this.archive.write('deleteRun', id);
  }

  trashRun(id: number): Promise<void> {
    return this.archive.write('trashRun', id);
  }

  restoreRun(id: number): Promise<RunSummary> {
    return this.archive.write('restoreRun', id);
  }

  emptyTrash(): Promise<void> {
    return this.archive.write('emptyTrash', new Date());
  }

  /** Nothing is written until every trial is done. */
  async createExperiment(
    plan: MaybeSerialized<ExperimentPlan>,
    supervision: Supervision,
  ): Promise<ExperimentSummary> {
    const { experiments, workerFile } = this.workers;
    const experiment = await this.compute(
      () => experiments.perform('experiment', { plan, workerFile }, supervision),
      supervision,
    );
    return this.saved(this.archive.write('saveExperiment', experiment, supervision));
  }

  async importExperiment(bytes: Uint8Array, fileName: string): Promise<ExperimentSummary> {
    const experiment = await this.workers.files.perform('readExperimentFile', { bytes, fileName });
    return this.saved(this.archive.write('importExperiment', experiment));
  }

  async exportExperiment(
    id: number,
    format: ExperimentExportFormatName,
    signal?: AbortSignal,
  ): Promise<Download> {
    const packed = await this.loadPackedExperiment(id, signal);
    return this.workers.files.perform('exportExperiment', { packed, format }, { signal });
  }

  /** Newest first. */
  listExperiments(): Promise<Survey<ExperimentSummary>> {
    return this.archive.list('experiments', null);
  }

  loadExperiment(id: number): Promise<Experiment> {
    return this.archive.load('experiment', id);
  }

  loadPackedExperiment(id: number, signal?: AbortSignal): Promise<Bytes> {
    return this.archive.load('packedExperiment', id, { signal });
  }

  deleteExperiment(id: number): Promise<void> {
    return this.archive.write('deleteExperiment', id);
  }

  /** The run that was flown for exactly this trial, or else the one job that flies it. */
  async openTrial(trial: TrialIdentity, planner: TrialPlanner): Promise<OpenedTrial> {
    const key = JSON.stringify([trial.experimentId, trial.seed, trial.filter, trial.assignments]);
    const underWay = (): OpenedTrial | undefined => {
      const id = this.trialJobs.get(key);
      return id === undefined ? undefined : { job: this.jobs.get(id) };
    };
    const first = underWay();
    if (first) return first;
    const run = await this.archive.list('trial', trial);
    if (run) return { run };

    const plan = await planner(await this.loadPackedExperiment(trial.experimentId));
    // A second click may have started the job meanwhile.
    const rival = underWay();
    if (rival) return rival;
    const job = this.jobs.start(trialName(trial), async (supervision) => ({
      run: await this.createRun(plan, supervision).finally(() => this.trialJobs.delete(key)),
    }));
    this.trialJobs.set(key, job.id);
    return { job };
  }

  /** Gives what is to be said of results that could not be saved, as no window is left to say it. */
  async close(): Promise<string[]> {
    const endings = this.jobs.cancelAll();
    this.archive.stopWaiting();
    const failures = (await endings).flatMap((job) => (job.status === 'failed' ? job.message : []));
    const { runs, experiments, files } = this.workers;
    await Promise.all([runs.close(), experiments.close(), files.close(), this.preferences.close()]);
    await this.archive.close();
    return failures;
  }

  /** An archive that takes no writes is found before the work, and not after an hour of it. */
  private async compute<Result>(
    work: () => Promise<Result>,
    supervision: Supervision,
  ): Promise<Computed<Result>> {
    await this.archive.checkWritable();
    const result = await work();
    supervision.signal?.throwIfAborted();
    supervision.onCommitting?.();
    return { result, isAttended: this.isAttended };
  }

  /** Once anything has been saved, a failure at the launch is no longer news. */
  private async saved<Summary>(saving: Promise<Summary>): Promise<Summary> {
    const summary = await saving;
    this.launchFailure = null;
    return summary;
  }
}

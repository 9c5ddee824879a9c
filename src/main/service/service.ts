import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { ArchiveHealth, OpenedTrial, ServerEvent } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { Experiment, ExperimentSummary } from '@shared/experiments/experiment';
import { countSeeds } from '@shared/experiments/seeds';
import { parseInput } from '@shared/fields';
import type { FileReport } from '@shared/fileReport';
import { TRASH_DAYS } from '@shared/limits';
import {
  annotationChangesSchema,
  mergeAnnotations,
  withBookmark,
  withoutBookmark,
  type BookmarkChange,
} from '@shared/run/annotations';
import type { OpenRun } from '@shared/run/shownSolution';
import type { RunSummary, TrialIdentity } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import type { FlightOutcome } from '@shared/scenario/warnings';
import type { PlanOrder, SkyPlan } from '@shared/sky/planning';
import { DAY_MS } from '@shared/time/utc';
import type { ComputedRun } from '../analysis/computeRun';
import { refuseRepeatedFilter, type Archive } from '../archive/archive';
import type { PreferencesFile } from '../archive/preferencesFile';
import type { FileOrder } from '../formats/readFile';
import { readRunFile } from '../formats/runFile';
import { JobBoard } from '../jobs/jobBoard';
import { solveFiles } from '../jobs/solveFiles';
import type { Supervision, WorkerPool } from '../jobs/workerPool';
import { conductExperiment } from './conductExperiment';
import type { ExperimentPlan } from './experimentPlan';
import { OfferedFiles } from './offeredFiles';
import { checkFilters, planRun, type RunPlan } from './runPlan';
import { builtInScenario } from './scenarios';
import type { SolvePlan } from './solvePlan';
import { planTrial } from './trialPlan';

const WATCH_INTERVAL_MS = 1000;

export interface FiltersPlan {
  id: number;
  filters: string[];
}

/** The use cases, each written once for the command line, the server and the window. */
export class Service {
  readonly events = new EventEmitter<{ event: [ServerEvent] }>().setMaxListeners(0);
  readonly jobs = new JobBoard((job) => this.publish({ type: 'job', job }));
  readonly offers = new OfferedFiles(() => this.publish({ type: 'files-offered' }));
  private launchFailure: string | null = null;
  private watcher: NodeJS.Timeout | undefined;

  constructor(
    private readonly archive: Archive,
    private readonly workers: WorkerPool,
    readonly preferences: PreferencesFile,
  ) {}

  publish(event: ServerEvent): void {
    this.events.emit('event', event);
  }

  /**
   * Clears old trash. A new archive gets the study's flight, so that the first screen is not empty.
   * One that cannot be read is refused; one that cannot be written still opens.
   */
  async prepareLaunch(): Promise<void> {
    const isNew = !this.archive.hasEverHeldRun();
    // This throws if the list cannot be read, and the page's first request finds it ready.
    this.archive.list();
    try {
      this.archive.emptyTrash(new Date(Date.now() - TRASH_DAYS * DAY_MS));
      if (isNew) await this.createRun(planRun(builtInScenario()));
    } catch (error) {
      this.launchFailure = messageOf(error);
    }
  }

  damagedIds(subject: 'run' | 'experiment'): number[] {
    return (subject === 'run' ? this.archive : this.archive.experiments).damagedIds();
  }

  health(): ArchiveHealth {
    return {
      damagedRuns: this.damagedIds('run'),
      damagedExperiments: this.damagedIds('experiment'),
      launchFailure: this.launchFailure,
      damage: null,
    };
  }

  /** Tells of what other processes do to the archive, until the service closes. */
  watchArchive(): void {
    let known = this.archive.foreignVersion();
    this.watcher = setInterval(() => {
      try {
        const version = this.archive.foreignVersion();
        if (version !== known) this.publish({ type: 'archive-changed' });
        known = version;
      } catch {
        // The archive is busy or unreadable. The next request that needs it will say so.
      }
    }, WATCH_INTERVAL_MS);
  }

  async createRun({ name, ...order }: RunPlan, supervision: Supervision = {}): Promise<RunSummary> {
    this.archive.checkWritable();
    return this.keep(await this.workers.perform('run', order, supervision), name, supervision);
  }

  async solve({ name, ...order }: SolvePlan, supervision: Supervision): Promise<RunSummary> {
    this.archive.checkWritable();
    return this.keep(await this.workers.perform('solve', order, supervision), name, supervision);
  }

  /** For a command, which has nothing else to do: a worker and its copies would add half to the time. */
  async solveInThisThread(
    { name, ...order }: SolvePlan,
    supervision: Supervision,
  ): Promise<RunSummary> {
    this.archive.checkWritable();
    const computed = await solveFiles(order, (progress) => supervision.onProgress?.(progress));
    return this.keep(computed, name, supervision);
  }

  /** Checks filters that are to be added to a run, before any work starts. */
  planFilters(id: number, asked: readonly string[]): FiltersPlan {
    const filters = checkFilters(asked);
    const summary = this.archive.summary(id);
    for (const filter of filters) refuseRepeatedFilter(id, summary, filter);
    return { id, filters };
  }

  async addFilters({ id, filters }: FiltersPlan, supervision: Supervision): Promise<RunSummary> {
    this.archive.checkWritable();
    const { run } = this.archive.load(id);
    const computed = await this.workers.perform('solutions', { run, filters }, supervision);
    supervision.signal?.throwIfAborted();
    return this.changed(this.archive.addSolutions(id, computed));
  }

  /** In a worker, as a large file takes seconds. */
  readFile(order: FileOrder, signal?: AbortSignal): Promise<FileReport> {
    return this.workers.perform('file', order, { signal });
  }

  planSky(order: PlanOrder, signal?: AbortSignal): Promise<SkyPlan> {
    return this.workers.perform('plan', order, { signal });
  }

  flightOutcome(scenario: Scenario, signal?: AbortSignal): Promise<FlightOutcome> {
    return this.workers.perform('flight', scenario, { signal });
  }

  importRun(bytes: Uint8Array, fileName: string): RunSummary {
    return this.changed(this.archive.save(readRunFile(bytes, fileName)));
  }

  listRuns(): RunSummary[] {
    return this.archive.list();
  }

  showRun(id: number): RunSummary {
    return this.archive.summary(id);
  }

  loadRun(id: number): OpenRun {
    return this.archive.load(id);
  }

  /** Changes any of the name, tags, notes and bookmarks. */
  annotateRun(id: number, changes: unknown): RunSummary {
    const checked = parseInput(annotationChangesSchema, changes, 'run');
    return this.changed(this.archive.annotate(id, (run) => mergeAnnotations(run, checked)));
  }

  saveBookmark(id: number, bookmark: BookmarkChange): RunSummary {
    return this.changed(
      this.archive.annotate(id, (run) => ({
        ...run,
        bookmarks: withBookmark(run.bookmarks, bookmark),
      })),
    );
  }

  removeBookmark(id: number, timeS: number): RunSummary {
    return this.changed(
      this.archive.annotate(id, (run) => ({
        ...run,
        bookmarks: withoutBookmark(run.bookmarks, timeS),
      })),
    );
  }

  deleteRun(id: number): void {
    this.archive.delete(id);
    this.publish({ type: 'archive-changed' });
  }

  trashRun(id: number): void {
    this.archive.trash(id);
    this.publish({ type: 'archive-changed' });
  }

  listTrash(): RunSummary[] {
    return this.archive.listTrash();
  }

  restoreRun(id: number): RunSummary {
    return this.changed(this.archive.restore(id));
  }

  emptyTrash(): void {
    this.archive.emptyTrash(new Date());
    this.publish({ type: 'archive-changed' });
  }

  /** Nothing is written until every trial is done. */
  async createExperiment(
    plan: ExperimentPlan,
    supervision: Supervision,
  ): Promise<ExperimentSummary> {
    const { kind, name, scenario, seeds, filters, workers } = plan;
    this.archive.checkWritable();
    const result = await this.workers.apart(workers, (pool) =>
      conductExperiment(plan, pool, supervision),
    );
    supervision.signal?.throwIfAborted();
    const createdAt = new Date().toISOString();
    const summary = { kind, name, createdAt, seeds, trials: countSeeds(seeds), filters };
    return this.changed(this.archive.experiments.save(summary, { scenario, ...result }));
  }

  listExperiments(): ExperimentSummary[] {
    return this.archive.experiments.list();
  }

  loadExperiment(id: number): Experiment {
    return this.archive.experiments.load(id);
  }

  openTrial(trial: TrialIdentity): OpenedTrial {
    const run = this.listRuns().find((each) => isDeepStrictEqual(each.trial, trial));
    if (run) return { run };
    const { name, ...order } = planTrial(this.loadExperiment(trial.experimentId), trial);
    const job = this.jobs.start(name, async (supervision) => {
      const { run, analysis } = await this.workers.perform('run', order, supervision);
      return { run: this.keep({ run, analysis: { ...analysis, trial } }, name, supervision) };
    });
    return { job };
  }

  deleteExperiment(id: number): void {
    this.archive.experiments.delete(id);
    this.publish({ type: 'archive-changed' });
  }

  async close(): Promise<void> {
    clearInterval(this.watcher);
    this.jobs.cancelAll();
    await this.workers.close();
    this.archive.close();
  }

  private keep(
    computed: ComputedRun,
    name: string | undefined,
    { signal }: Supervision,
  ): RunSummary {
    signal?.throwIfAborted();
    const annotations = {
      name: name ?? computed.analysis.scenario,
      tags: [],
      notes: '',
      bookmarks: [],
    };
    return this.changed(
      this.archive.save({ createdAt: new Date().toISOString(), annotations, ...computed }),
    );
  }

  private changed<Summary>(summary: Summary): Summary {
    this.launchFailure = null;
    this.publish({ type: 'archive-changed' });
    return summary;
  }
}

import { EventEmitter } from 'node:events';
import type { Job, ServerEvent } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import type { Run } from '@shared/run/run';
import type { RunSummary } from '@shared/run/summary';
import type { Archive } from '../archive/archive';
import type { ExportFormat } from '../formats/exportFormats';
import { JobBoard } from '../jobs/jobBoard';
import type { Supervision, WorkerPool } from '../jobs/workerPool';
import { planRun, type RunPlan } from './runPlan';
import { builtInScenario } from './scenarios';

export interface ExportedRun {
  /** The solution that was written. */
  filter: string;
  content: string;
}

/** The use cases, each written once for the command line, the server and the window. */
export class Service {
  readonly events = new EventEmitter<{ event: [ServerEvent] }>().setMaxListeners(0);
  readonly jobs = new JobBoard((job) => this.publish({ type: 'job', job }));

  constructor(
    private readonly archive: Archive,
    private readonly workers: WorkerPool,
  ) {}

  publish(event: ServerEvent): void {
    this.events.emit('event', event);
  }

  async createRun({ name, ...order }: RunPlan, supervision: Supervision = {}): Promise<RunSummary> {
    const { run, analysis } = await this.workers.compute(order, supervision);
    supervision.signal?.throwIfAborted();
    const summary = this.archive.save(name, run, analysis);
    this.publish({ type: 'runs-changed' });
    return summary;
  }

  startRun(plan: RunPlan): Job {
    return this.jobs.start((supervision) => this.createRun(plan, supervision));
  }

  /** Flies the study's flight into a new archive, so that the first screen is not empty. */
  async prepareFirstLaunch(): Promise<void> {
    if (!this.archive.hasEverHeldRun()) await this.createRun(planRun(builtInScenario()));
  }

  listRuns(): RunSummary[] {
    return this.archive.list();
  }

  showRun(id: number): RunSummary {
    return this.archive.summary(id);
  }

  loadRun(id: number): Run {
    return this.archive.load(id);
  }

  renameRun(id: number, name: string): RunSummary {
    const summary = this.archive.rename(id, parseInput(nameSchema, name, 'name'));
    this.publish({ type: 'runs-changed' });
    return summary;
  }

  deleteRun(id: number): void {
    this.archive.delete(id);
    this.publish({ type: 'runs-changed' });
  }

  /** Writes one solution: that of `filter`, or else the run's first. */
  exportRun(id: number, format: ExportFormat, filter?: string): ExportedRun {
    const run = this.archive.load(id);
    const solution = run.solutions.find((each) => filter === undefined || each.filter === filter);
    if (!solution) {
      const filters = run.solutions.map((each) => each.filter).join(' or ');
      throw new InputError(
        `filter must be one that run ${id} has (${filters}); got ${quote(filter)}`,
      );
    }
    return { filter: solution.filter, content: format.write(run, solution) };
  }

  async close(): Promise<void> {
    this.jobs.cancelAll();
    await this.workers.close();
    this.archive.close();
  }
}

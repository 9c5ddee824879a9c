import { EventEmitter } from 'node:events';
import type { ServerEvent } from '@shared/api';
import type { Scenario } from '@shared/scenario/scenario';
import type { FlightOutcome } from '@shared/scenario/warnings';
import type { PlanInput, SkyPlan } from '@shared/sky/planning';
import type { PreferencesFile } from '../archive/preferencesFile';
import type { FileInput } from '../formats/readFile';
import { JobBoard } from '../jobs/jobBoard';
import type { MaybeSerialized } from '../jobs/task';
import type { Backend } from './backend';
import { Experiments } from './experiments';
import { OfferedFiles } from './inputs';
import { Maintenance } from './maintenance';
import { Runs } from './runs';
import { Solutions } from './solutions';

type Bytes = Uint8Array<ArrayBuffer>;

/**
 * The use cases, each written once for the command line, the server and the window. Those that use
 * the archive are grouped by their subject, and the few that do not are methods here.
 */
export class Service {
  readonly events = new EventEmitter<{
    event: [ServerEvent];
    wait: [message: string];
  }>().setMaxListeners(0);
  readonly jobs = new JobBoard((job) => this.publish({ type: 'job', job }));
  readonly offers = new OfferedFiles(() => this.publish({ type: 'files-offered' }));
  readonly runs: Runs;
  readonly solutions: Solutions;
  readonly experiments: Experiments;
  readonly maintenance: Maintenance;

  constructor(
    private readonly backend: Backend,
    readonly preferences: PreferencesFile,
  ) {
    this.runs = new Runs(backend);
    this.solutions = new Solutions(backend);
    this.experiments = new Experiments(backend, this.runs, this.jobs);
    this.maintenance = new Maintenance(backend, this.runs, preferences);
    backend.archive.events.on('change', () => this.publish({ type: 'archive-changed' }));
    backend.archive.events.on('wait', (message) => this.events.emit('wait', message));
  }

  /** After a repair, this is the path of the new archive. */
  get archiveFile(): string {
    return this.backend.archive.path;
  }

  publish(event: ServerEvent): void {
    this.events.emit('event', event);
  }

  /** Gives a `FileReport` as bytes, which `unpack` reads. */
  readFile(input: FileInput, signal?: AbortSignal): Promise<Bytes> {
    return this.backend.workers.files.perform('readFile', input, { signal });
  }

  planSky(input: MaybeSerialized<PlanInput>, signal?: AbortSignal): Promise<SkyPlan> {
    return this.backend.workers.files.perform('sky', input, { signal });
  }

  /** Gives a `GeoidGrid` as bytes, which `unpack` reads. */
  geoid(): Promise<Bytes> {
    return this.backend.workers.files.perform('geoid', undefined);
  }

  flightOutcome(scenario: MaybeSerialized<Scenario>, signal?: AbortSignal): Promise<FlightOutcome> {
    return this.backend.workers.files.perform('flight', scenario, { signal });
  }

  /**
   * Gives the message of each job whose result could not be saved, as no window is left to show it.
   */
  async close(): Promise<string[]> {
    const { archive, workers } = this.backend;
    const endings = this.jobs.cancelAll();
    archive.stopWaiting();
    const failures = (await endings).flatMap((job) => (job.status === 'failed' ? job.message : []));
    const { runs, experiments, files } = workers;
    await Promise.all([runs.close(), experiments.close(), files.close(), this.preferences.close()]);
    await archive.close();
    return failures;
  }
}

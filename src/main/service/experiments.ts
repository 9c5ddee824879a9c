import type { OpenedTrial } from '@shared/api';
import type { Experiment, ExperimentSummary } from '@shared/experiments/experiment';
import type { ExperimentExportFormatName } from '@shared/exportFormats';
import type { TrialIdentity } from '@shared/run/summary';
import type { Listing } from '../archive/checksum';
import type { ExperimentPlan } from '../jobs/conductExperiment';
import type { JobBoard } from '../jobs/jobBoard';
import type { MaybeSerialized, Supervision } from '../jobs/task';
import type { Download } from '../jobs/work';
import type { Backend } from './backend';
import { trialName } from './experimentPlan';
import type { RunPlan } from './runPlan';
import type { Runs } from './runs';

type Bytes = Uint8Array<ArrayBuffer>;

/** Makes the plan of a trial from its packed experiment, in whichever thread suits the caller. */
type TrialPlanner = (packedExperiment: Bytes) => Promise<MaybeSerialized<RunPlan>>;

/** Conducts, reads and deletes the experiments of the archive, and flies single trials of them. */
export class Experiments {
  /** The id of each running job that flies a trial, by the trial's identity. */
  private readonly trialJobs = new Map<string, number>();

  constructor(
    private readonly backend: Backend,
    private readonly runs: Runs,
    private readonly jobs: JobBoard,
  ) {}

  /** Nothing is written until every trial is done. */
  async create(
    plan: MaybeSerialized<ExperimentPlan>,
    supervision: Supervision,
  ): Promise<ExperimentSummary> {
    const { backend } = this;
    const { experiments, workerFile } = backend.workers;
    const experiment = await backend.compute(
      () => experiments.perform('experiment', { plan, workerFile }, supervision),
      supervision,
    );
    return backend.saved(backend.archive.write('saveExperiment', experiment, supervision));
  }

  async import(bytes: Uint8Array, fileName: string): Promise<ExperimentSummary> {
    const { archive, workers } = this.backend;
    const experiment = await workers.files.perform('readExperimentFile', { bytes, fileName });
    return this.backend.saved(archive.write('importExperiment', experiment));
  }

  async export(
    id: number,
    format: ExperimentExportFormatName,
    signal?: AbortSignal,
  ): Promise<Download> {
    const packed = await this.loadPacked(id, signal);
    return this.backend.workers.files.perform('exportExperiment', { packed, format }, { signal });
  }

  /** The newest experiment comes first. */
  list(): Promise<Listing<ExperimentSummary>> {
    return this.backend.archive.list('experiments', null);
  }

  load(id: number): Promise<Experiment> {
    return this.backend.archive.load('experiment', id);
  }

  loadPacked(id: number, signal?: AbortSignal): Promise<Bytes> {
    return this.backend.archive.load('packedExperiment', id, { signal });
  }

  delete(id: number): Promise<void> {
    return this.backend.archive.write('deleteExperiment', id);
  }

  /** Gives the run that was flown for exactly this trial, or else the one job that flies it. */
  async openTrial(trial: TrialIdentity, planner: TrialPlanner): Promise<OpenedTrial> {
    const key = JSON.stringify([trial.experimentId, trial.seed, trial.filter, trial.assignments]);
    const runningJob = (): OpenedTrial | undefined => {
      const id = this.trialJobs.get(key);
      return id === undefined ? undefined : { job: this.jobs.get(id) };
    };
    const startedBefore = runningJob();
    if (startedBefore) return startedBefore;
    const run = await this.backend.archive.list('trial', trial);
    if (run) return { run };

    const plan = await planner(await this.loadPacked(trial.experimentId));
    // A second click may have started the job while this one was being planned.
    const startedMeanwhile = runningJob();
    if (startedMeanwhile) return startedMeanwhile;
    const job = this.jobs.start(trialName(trial), async (supervision) => ({
      run: await this.runs.create(plan, supervision).finally(() => this.trialJobs.delete(key)),
    }));
    this.trialJobs.set(key, job.id);
    return { job };
  }
}

import type { Job, JobProduct, JobState } from '@shared/api';
import { messageOf, NotFoundError, quote } from '@shared/errors';
import type { Supervision } from './task';

const FINISHED_JOBS_KEPT = 100;

interface Entry {
  job: Job;
  controller: AbortController;
  isCommitting: boolean;
  /** This resolves when the work has ended, whether it succeeded, failed or was cancelled. */
  end?: Promise<void>;
}

/** Keeps track of work that is done in the background, so that it can be watched and cancelled. */
export class JobBoard {
  private readonly entries = new Map<number, Entry>();
  private lastId = 0;

  constructor(private readonly onChange: (job: Job) => void) {}

  start(title: string, work: (supervision: Supervision) => Promise<JobProduct>): Job {
    const id = ++this.lastId;
    const controller = new AbortController();
    const job: Job = {
      id,
      title,
      startedAt: new Date().toISOString(),
      endedAt: null,
      status: 'running',
      progress: { fraction: 0, stage: 'Starting' },
    };
    const entry: Entry = { job, controller, isCommitting: false };
    this.entries.set(id, entry);
    this.forgetOldJobs();
    this.onChange(job);

    entry.end = work({
      signal: controller.signal,
      onProgress: (progress) => this.advance(id, { status: 'running', progress }),
      onWait: (stage) => this.advance(id, { status: 'running', progress: { fraction: 1, stage } }),
      onCommitting: () => (entry.isCommitting = true),
    }).then(
      (product) => this.advance(id, { status: 'done', ...product }),
      (error: unknown) => {
        const isCancelled = error === controller.signal.reason;
        this.advance(
          id,
          isCancelled ? { status: 'cancelled' } : { status: 'failed', message: messageOf(error) },
        );
      },
    );
    return job;
  }

  /** The oldest job comes first. */
  list(): Job[] {
    return [...this.entries.values()].map(({ job }) => job);
  }

  get(id: number): Job {
    return this.entry(id).job;
  }

  /**
   * A job that has already ended stays as it ended. One that is saving its result stops waiting for
   * the archive, and ends as done, or as failed with the name of the file that keeps the result.
   */
  async cancel(id: number): Promise<Job> {
    const entry = this.entry(id);
    if (!entry.isCommitting) this.advance(id, { status: 'cancelled' });
    entry.controller.abort();
    if (entry.isCommitting) await entry.end;
    return entry.job;
  }

  /** Cancels every running job, and gives the state in which each ended. */
  cancelAll(): Promise<Job[]> {
    const running = this.list().filter(({ status }) => status === 'running');
    return Promise.all(running.map(({ id }) => this.cancel(id)));
  }

  private entry(id: number): Entry {
    const entry = this.entries.get(id);
    if (!entry) throw new NotFoundError(`there is no job ${quote(id)}`);
    return entry;
  }

  private advance(id: number, state: JobState): void {
    const entry = this.entries.get(id);
    if (entry?.job.status !== 'running') return;
    const { title, startedAt } = entry.job;
    const endedAt = state.status === 'running' ? null : new Date().toISOString();
    entry.job = { id, title, startedAt, endedAt, ...state };
    this.onChange(entry.job);
  }

  private forgetOldJobs(): void {
    const finished = [...this.entries.values()].filter(({ job }) => job.status !== 'running');
    for (const { job } of finished.slice(0, -FINISHED_JOBS_KEPT)) this.entries.delete(job.id);
  }
}

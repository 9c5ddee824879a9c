import type { Job, JobProduct, JobState } from '@shared/api';
import { messageOf, NotFoundError, quote } from '@shared/errors';
import type { Supervision } from './workerPool';

const FINISHED_JOBS_KEPT = 100;

/** Work that is done in the background, so that it can be watched and cancelled. */
export class JobBoard {
  private readonly entries = new Map<number, { job: Job; controller: AbortController }>();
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
    this.entries.set(id, { job, controller });
    this.forgetOldJobs();
    this.onChange(job);

    work({
      signal: controller.signal,
      onProgress: (progress) => this.advance(id, { status: 'running', progress }),
    }).then(
      (product) => this.advance(id, { status: 'done', ...product }),
      (error: unknown) => this.advance(id, { status: 'failed', message: messageOf(error) }),
    );
    return job;
  }

  /** Oldest first. */
  list(): Job[] {
    return [...this.entries.values()].map(({ job }) => job);
  }

  get(id: number): Job {
    const entry = this.entries.get(id);
    if (!entry) throw new NotFoundError(`there is no job ${quote(id)}`);
    return entry.job;
  }

  /** A job that has already ended stays as it ended. */
  cancel(id: number): Job {
    this.advance(id, { status: 'cancelled' });
    this.entries.get(id)?.controller.abort();
    return this.get(id);
  }

  cancelAll(): void {
    for (const id of this.entries.keys()) this.cancel(id);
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

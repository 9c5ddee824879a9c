import type { AnnotationChanges, BookmarkChange } from '@shared/run/annotations';
import type { OpenRun, RunSummary } from '@shared/run/summary';
import type { Listing } from '../archive/checksum';
import type { RunListName } from '../jobs/archiveLists';
import type { MaybeSerialized, Supervision } from '../jobs/task';
import type { Download, RunExport, RunFormat } from '../jobs/work';
import type { Backend } from './backend';
import type { RunPlan } from './runPlan';
import type { SolvePlan } from './solvePlan';

type Bytes = Uint8Array<ArrayBuffer>;

/** Makes, reads, annotates and deletes the runs of the archive. */
export class Runs {
  constructor(private readonly backend: Backend) {}

  /** Simulates a flight, filters it, and archives the run. */
  async create(plan: MaybeSerialized<RunPlan>, supervision: Supervision = {}): Promise<RunSummary> {
    const { backend } = this;
    const run = await backend.compute(
      () => backend.workers.runs.perform('run', plan, supervision),
      supervision,
    );
    return backend.saved(backend.archive.write('saveRun', run, supervision));
  }

  /** Filters a real receiver's observations, and archives the run. */
  async solve(plan: SolvePlan, supervision: Supervision): Promise<RunSummary> {
    const { backend } = this;
    const run = await backend.compute(
      () => backend.workers.solves.perform('solve', plan, supervision),
      supervision,
    );
    return backend.saved(backend.archive.write('saveRun', run, supervision));
  }

  async import(bytes: Uint8Array, fileName: string): Promise<RunSummary> {
    const { backend } = this;
    const run = await backend.workers.files.perform('readRunFile', { bytes, fileName });
    return backend.saved(backend.archive.write('importRun', run));
  }

  async export(id: number, request: RunExport, signal?: AbortSignal): Promise<Download> {
    const packed = await this.loadPacked(id, 2, signal);
    return this.backend.workers.files.perform('exportRun', { packed, ...request }, { signal });
  }

  /** The newest run comes first. */
  list(): Promise<Listing<RunSummary>> {
    return this.backend.archive.list('runs', null);
  }

  /** Gives a list of summaries as JSON in UTF-8. */
  listAsJson(name: RunListName): Promise<Bytes> {
    return this.backend.archive.list('json', name);
  }

  summary(id: number): Promise<RunSummary> {
    return this.backend.archive.list('summary', id);
  }

  load(id: number): Promise<OpenRun> {
    return this.backend.archive.load('run', id);
  }

  loadPacked(id: number, format: RunFormat, signal?: AbortSignal): Promise<Bytes> {
    const method = format === 1 ? 'packedRunOfFormat1' : 'packedRun';
    return this.backend.archive.load(method, id, { signal });
  }

  annotate(id: number, changes: AnnotationChanges): Promise<RunSummary> {
    return this.backend.saved(this.backend.archive.write('annotate', { id, edit: { changes } }));
  }

  saveBookmark(id: number, bookmark: BookmarkChange): Promise<RunSummary> {
    return this.backend.archive.write('annotate', { id, edit: { bookmark } });
  }

  removeBookmark(id: number, timeS: number): Promise<RunSummary> {
    return this.backend.archive.write('annotate', { id, edit: { removedBookmarkS: timeS } });
  }

  /** Deletes the run for good, without the trash. */
  delete(id: number): Promise<void> {
    return this.backend.archive.write('deleteRun', id);
  }

  trash(id: number): Promise<void> {
    return this.backend.archive.write('trashRun', id);
  }

  restore(id: number): Promise<RunSummary> {
    return this.backend.archive.write('restoreRun', id);
  }

  emptyTrash(): Promise<void> {
    return this.backend.archive.write('emptyTrash', new Date());
  }
}

import type { OfferedFile } from '@shared/api';
import { NotFoundError } from '@shared/errors';
import { baseName } from '@shared/text';

/** Files that the user opened from outside the page. It knows them only by number, and takes each once. */
export class OfferedFiles {
  private readonly paths = new Map<number, string>();
  private lastId = 0;

  constructor(private readonly onOffer: () => void) {}

  add(paths: readonly string[]): void {
    for (const path of paths) this.paths.set(++this.lastId, path);
    if (paths.length > 0) this.onOffer();
  }

  list(): OfferedFile[] {
    return [...this.paths].map(([id, path]) => ({ id, name: baseName(path) }));
  }

  /** Gives its path. */
  take(id: number): string {
    const path = this.paths.get(id);
    if (path === undefined) throw new NotFoundError(`file ${id} is not on offer`);
    this.paths.delete(id);
    return path;
  }
}

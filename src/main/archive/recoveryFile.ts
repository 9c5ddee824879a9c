import { mkdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { replaceFile } from './durableFiles';
import { dataFolder } from './location';

/** Keeps a computed result that could not be saved in the archive, so that it can be imported later. */
export class RecoveryFile {
  private path: string | undefined;
  private content: Uint8Array | undefined;

  constructor(
    private readonly archiveFile: string,
    private readonly subject: 'run' | 'experiment',
    private readonly makeContent: () => Promise<Uint8Array>,
  ) {}

  /**
   * Writes the file once, to the first folder that takes it, as the archive's may be full or read-only.
   * Gives its path, or undefined if no folder does.
   */
  async write(): Promise<string | undefined> {
    if (this.path !== undefined) return this.path;
    this.content ??= await this.makeContent();
    const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    const name = `unsaved-${this.subject}-${stamp}-${crypto.randomUUID().slice(0, 8)}.pelorus`;
    for (const folder of new Set([dirname(this.archiveFile), dataFolder(), tmpdir()])) {
      try {
        await mkdir(folder, { recursive: true });
        await replaceFile(join(folder, name), this.content);
        this.path = join(folder, name);
        return this.path;
      } catch {
        // The next folder may be on another disk.
      }
    }
    return undefined;
  }

  /** It is called once the result is in the archive. A file that cannot be removed does no harm. */
  async remove(): Promise<void> {
    if (this.path !== undefined) await rm(this.path).catch(() => undefined);
  }
}

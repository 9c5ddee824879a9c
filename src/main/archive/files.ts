/**
 * The files of an archive: where it is by default, and the recovery files beside it. Each is written so that
 * it is whole or absent after a power cut. The bytes reach the disk before the file gets
 * its name, and then the name does. On macOS, Node's fsync is F_FULLFSYNC.
 */
import { existsSync } from 'node:fs';
import { link, open, rename, rm, writeFile, mkdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** Gives the name that a file has while it is being written. */
export function draftOf(path: string): string {
  return `${path}.${process.pid}.part`;
}

export async function writeDraft(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(draftOf(path), content, { flush: true });
}

/** Gives the draft its name, in place of any file that has it. */
export async function publishDraft(path: string): Promise<void> {
  await rename(draftOf(path), path);
  await syncFolderOf(path);
}

/** Gives the draft its name, and fails if a file has that name. */
export async function publishNewDraft(path: string): Promise<void> {
  try {
    await link(draftOf(path), path);
  } catch (error) {
    if (existsSync(path)) throw error;
    // FAT and some network drives have no hard links.
    await rename(draftOf(path), path);
  }
  await removeDraft(path);
  await syncFolderOf(path);
}

/** It is called after failures too, whose cause must not be hidden by a second one. */
export async function removeDraft(path: string): Promise<void> {
  await rm(draftOf(path), { force: true }).catch(() => undefined);
}

export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await writeDraft(path, content);
    await publishDraft(path);
  } finally {
    await removeDraft(path);
  }
}

async function syncFolderOf(path: string): Promise<void> {
  try {
    const folder = await open(dirname(path), 'r');
    await folder.sync().finally(() => folder.close());
  } catch {
    // Windows and some network drives cannot sync a folder. SQLite ignores this failure too.
  }
}

/**
 * Gives the file that was asked for, or else PELORUS_ARCHIVE, or else one in the platform's data
 * folder.
 */
export function archivePath(asked?: string): string {
  const path = asked ?? process.env.PELORUS_ARCHIVE ?? '';
  if (path !== '') return resolve(path);
  return join(dataFolder(), 'archive.sqlite');
}

export function dataFolder(): string {
  return envPaths('pelorus', { suffix: '' }).data;
}

/**
 * Keeps a computed result that could not be saved in the archive, so that it can be imported later.
 */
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

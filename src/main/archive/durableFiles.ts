/**
 * Writes files so that they are whole or absent after a power cut. The bytes reach the disk before the file gets
 * its name, and then the name does. On macOS, Node's fsync is F_FULLFSYNC.
 */
import { existsSync } from 'node:fs';
import { link, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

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

import { existsSync, lstatSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError, messageOf, quote } from '@shared/errors';

/** All or none: each is written beside its place, and moved there once all are whole. */
export function writeOutputFiles(
  files: { path: string; content: string | Uint8Array }[],
  archiveFile: string,
): void {
  const drafts = new Map<string, string>();
  try {
    for (const { path, content } of files) {
      writing(path, () => {
        refuseArchive(path, archiveFile);
        if (isFolder(path)) throw new Error('it is a folder');
        // A pipe, a device or a link is written through, not replaced.
        if (lstatSync(path, { throwIfNoEntry: false })?.isFile() !== false) {
          drafts.set(path, `${path}.${process.pid}.part`);
        }
        writeFileSync(drafts.get(path) ?? path, content);
      });
    }
    for (const [path, draft] of drafts) writing(path, () => renameSync(draft, path));
  } finally {
    for (const draft of [...drafts.values()].filter(existsSync)) rmSync(draft);
  }
}

/** The path, less its extension, that `-o` gives to files that belong together. */
export function stemOf(output: string, defaultName: string): string {
  if (isFolder(output)) return join(output, parse(defaultName).name);
  const stem = output.replace(/\.(?:obs|nav|rnx|rinex)$/i, '');
  if (/(?:^|[/\\])$/.test(stem)) {
    throw new InputError(`-o: ${quote(output)} is neither a name nor a folder that exists`);
  }
  return stem;
}

function writing(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const isDiskFull = (error as NodeJS.ErrnoException).code === 'ENOSPC';
    const message = `-o: cannot write ${path} (${messageOf(error)}); name another file`;
    throw isDiskFull ? new Error(message) : new InputError(message);
  }
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function refuseArchive(path: string, archiveFile: string): void {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  const archive = statSync(archiveFile, { bigint: true });
  if (stats?.dev === archive.dev && stats.ino === archive.ino) throw new Error('it is the archive');
}

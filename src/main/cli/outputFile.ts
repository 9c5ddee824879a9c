import { existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError, messageOf, quote } from '@shared/errors';

export function writeOutputFile(
  path: string,
  content: string | Uint8Array,
  archiveFile: string,
): void {
  writing(path, () => {
    refuseArchive(path, archiveFile);
    writeFileSync(path, content);
  });
}

/** All or none: each is written beside its place, and moved there once all are whole. */
export function writeOutputFiles(
  files: { path: string; text: string }[],
  archiveFile: string,
): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.part`;
  try {
    for (const { path, text } of files) {
      writing(path, () => {
        refuseArchive(path, archiveFile);
        if (isFolder(path)) throw new Error('it is a folder');
        writeFileSync(draftOf(path), text);
      });
    }
    for (const { path } of files) writing(path, () => renameSync(draftOf(path), path));
  } finally {
    for (const draft of files.map(({ path }) => draftOf(path)).filter(existsSync)) rmSync(draft);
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

import { existsSync, lstatSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { InputError, messageOf, quote } from '@shared/errors';
import { publishDraft, removeDraft, writeDraft } from '../archive/files';

/** Node cannot write 2 GiB in one call. */
const PIECE_BYTES = 2 ** 28;

/** Writes all of the files or none. Each goes to a draft, which is renamed once all are complete. */
export async function writeOutputFiles(
  files: { path: string; content: string | Uint8Array }[],
  archiveFile: string,
): Promise<void> {
  const drafted: string[] = [];
  try {
    for (const { path, content } of files) {
      await writing(path, () => {
        refuseArchive(path, archiveFile);
        if (isFolder(path)) throw new Error('it is a folder');
        // A pipe, a device or a link is written through, not replaced.
        if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) {
          return writeFile(path, content);
        }
        drafted.push(path);
        return writeDraft(path, content);
      });
    }
    for (const path of drafted) await writing(path, () => publishDraft(path));
  } finally {
    await Promise.all(drafted.map(removeDraft));
  }
}

export async function writeStandardOutput(content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    await new Promise((resolve) =>
      process.stdout.write(bytes.subarray(start, start + PIECE_BYTES), resolve),
    );
  }
}

/** Works out from `-o` the path, without an extension, of files that belong together. */
export function stemOf(output: string, defaultName: string): string {
  if (isFolder(output)) return join(output, parse(defaultName).name);
  const stem = output.replace(/\.(?:obs|nav|rnx|rinex)$/i, '');
  if (/(?:^|[/\\])$/.test(stem)) {
    throw new InputError(`-o: ${quote(output)} is neither a name nor a folder that exists`);
  }
  return stem;
}

async function writing(path: string, write: () => Promise<void>): Promise<void> {
  try {
    await write();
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

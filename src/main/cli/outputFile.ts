import { statSync, writeFileSync } from 'node:fs';
import { InputError, messageOf } from '@shared/errors';

export function writeOutputFile(
  path: string,
  content: string | Uint8Array,
  archiveFile: string,
): void {
  try {
    if (isSameFile(path, archiveFile)) throw new Error('it is the archive');
    writeFileSync(path, content);
  } catch (error) {
    const isDiskFull = (error as NodeJS.ErrnoException).code === 'ENOSPC';
    const message = `-o: cannot write ${path} (${messageOf(error)}); name another file`;
    throw isDiskFull ? new Error(message) : new InputError(message);
  }
}

function isSameFile(path: string, existingPath: string): boolean {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  const existing = statSync(existingPath, { bigint: true });
  return stats?.dev === existing.dev && stats.ino === existing.ino;
}

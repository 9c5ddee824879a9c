import { join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** The file that was asked for, or else PELORUS_ARCHIVE, or else one in the platform's data folder. */
export function archivePath(asked?: string): string {
  const path = asked ?? process.env.PELORUS_ARCHIVE ?? '';
  if (path !== '') return resolve(path);
  return join(envPaths('pelorus', { suffix: '' }).data, 'archive.sqlite');
}

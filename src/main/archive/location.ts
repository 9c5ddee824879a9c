import { join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** Gives the file that was asked for, or else PELORUS_ARCHIVE, or else one in the platform's data folder. */
export function archivePath(asked?: string): string {
  const path = asked ?? process.env.PELORUS_ARCHIVE ?? '';
  if (path !== '') return resolve(path);
  return join(dataFolder(), 'archive.sqlite');
}

export function dataFolder(): string {
  return envPaths('pelorus', { suffix: '' }).data;
}

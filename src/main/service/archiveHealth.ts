import { access, constants } from 'node:fs/promises';
import { format, parse } from 'node:path';
import type { ArchiveHealth } from '@shared/api';
import { counted, listed } from '@shared/format';
import { DamageError } from '../archive/failures';
import { dataFolder } from '../archive/location';
import type { ArchiveClient } from '../jobs/archiveClient';

/** It answers however damaged the archive is. */
export async function healthOf(
  archive: ArchiveClient,
): Promise<Omit<ArchiveHealth, 'launchFailure'>> {
  const { runs, experiments } = await archive.list('damagedIds', null).catch((error: unknown) => {
    if (error instanceof DamageError) return { runs: [], experiments: [] };
    throw error;
  });
  const isDamaged = archive.hasMetDamage || runs.length + experiments.length > 0;
  return {
    damagedRuns: runs,
    damagedExperiments: experiments,
    damage: isDamaged ? await describeDamage(archive.path, runs, experiments) : null,
  };
}

async function describeDamage(
  path: string,
  runs: number[],
  experiments: number[],
): Promise<string> {
  const unlisted = [
    ...(runs.length > 0 ? [counted(runs.length, 'run')] : []),
    ...(experiments.length > 0 ? [counted(experiments.length, 'experiment')] : []),
  ];
  const effect = unlisted.length > 0 ? `, and ${listed(unlisted, 'and')} cannot be listed` : '';
  const sentences = [
    `The archive ${path} is damaged${effect}.`,
    'A repair copies all that can still be read to a new archive, and leaves this one as it is.',
  ];
  const { latest } = await repairedFilesOf(path);
  if (latest) sentences.push(`An earlier repair made ${latest}, which has any runs made since.`);
  return sentences.join(' ');
}

/**
 * The window names no paths, so its repairs make NAME-repaired, NAME-repaired-2 and so on: beside
 * the archive, or in the data folder if the archive's is read-only.
 */
export async function repairedFilesOf(path: string): Promise<{ latest?: string; next: string }> {
  const { dir: ownFolder, name, ext } = parse(path);
  const dir = (await hasAccess(ownFolder, constants.W_OK)) ? ownFolder : dataFolder();
  let latest: string | undefined;
  for (let count = 1; ; count++) {
    const next = format({ dir, ext, name: `${name}-repaired${count > 1 ? `-${count}` : ''}` });
    if (!(await hasAccess(next, constants.F_OK))) return { latest, next };
    latest = next;
  }
}

function hasAccess(path: string, mode: number): Promise<boolean> {
  return access(path, mode).then(
    () => true,
    () => false,
  );
}

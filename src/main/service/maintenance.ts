import { once } from 'node:events';
import { access, constants } from 'node:fs/promises';
import { format, parse } from 'node:path';
import type { ArchiveHealth, RepairReport } from '@shared/api';
import { messageOf } from '@shared/errors';
import { counted, listed } from '@shared/format';
import { TRASH_DAYS } from '@shared/limits';
import { DAY_MS } from '@shared/time/utc';
import { DamageError } from '../archive/failures';
import { dataFolder } from '../archive/files';
import type { PreferencesFile } from '../archive/preferencesFile';
import type { Supervision } from '../jobs/task';
import type { Backend } from './backend';
import { planRun } from './runPlan';
import type { Runs } from './runs';
import { builtInScenario } from './scenarios';

/** Looks after the archive as a whole: prepares it at launch, reports its damage, and repairs it. */
export class Maintenance {
  constructor(
    private readonly backend: Backend,
    private readonly runs: Runs,
    private readonly preferences: PreferencesFile,
  ) {}

  /**
   * Refuses a file that is no archive, or is of a newer release. A damaged or locked archive
   * passes.
   */
  async checkArchive(): Promise<void> {
    await this.backend.archive.list('refresh', null).catch((error: unknown) => {
      if (!(error instanceof DamageError)) throw error;
    });
  }

  /**
   * Clears old trash. A new archive gets the study's flight, so that the first screen is not empty.
   * An archive that is damaged, locked or read-only still opens.
   */
  async prepareLaunch(): Promise<void> {
    const { archive } = this.backend;
    await this.checkArchive();
    await archive.watch();
    const prepare = async (): Promise<void> => {
      const isNew = !(await archive.list('hasEverHeldRun', null));
      await archive.write('emptyTrash', new Date(Date.now() - TRASH_DAYS * DAY_MS));
      if (isNew) await this.runs.create(planRun(builtInScenario()));
      // This call finds damage to the file's structure. A read-only archive is reported at the first change.
      else await archive.checkWritable().catch(() => undefined);
    };
    const preparation = prepare().catch((error: unknown) => {
      if (!(error instanceof DamageError)) this.backend.launchFailure = messageOf(error);
    });
    // If another process holds the lock, the launch goes ahead and the preparation finishes later.
    await Promise.race([preparation, once(archive.events, 'wait')]);
  }

  /** This answers however damaged the archive is. */
  async health(): Promise<ArchiveHealth> {
    const { archive } = this.backend;
    const { runs, experiments } = await archive.list('damagedIds', null).catch((error: unknown) => {
      if (error instanceof DamageError) return { runs: [], experiments: [] };
      throw error;
    });
    const isDamaged = archive.hasMetDamage || runs.length + experiments.length > 0;
    return {
      damagedRuns: runs,
      damagedExperiments: experiments,
      damage: isDamaged ? await describeDamage(archive.path, runs, experiments) : null,
      launchFailure: this.backend.launchFailure,
    };
  }

  /**
   * Copies what can be read to a new archive, by default beside the old one, and goes on with that.
   */
  async repair(newFile: string | undefined, supervision: Supervision): Promise<RepairReport> {
    const { archive } = this.backend;
    const target = newFile ?? (await repairedFilesOf(archive.path)).next;
    supervision.onCommitting?.();
    const report = await archive.repair(target, supervision).catch((error: unknown) => {
      supervision.signal?.throwIfAborted();
      throw error;
    });
    this.backend.launchFailure = null;
    await this.preferences.moveTo(target);
    return report;
  }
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
async function repairedFilesOf(path: string): Promise<{ latest?: string; next: string }> {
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

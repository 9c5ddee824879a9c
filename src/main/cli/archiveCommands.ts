import { resolve } from 'node:path';
import { Option } from 'commander';
import type { RepairReport } from '@shared/api';
import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import { RUN_ORDERS, searchRuns, type RunOrderName } from '@shared/view/searchRuns';
import { REPAIR_ADVICE } from '../archive/failures';
import type { CommandContext } from './context';
import { RUN_ARGUMENT } from './options';
import { formatRun, formatRunList } from './runText';
import { warn, withProgress } from './terminal';

export function addArchiveCommands(context: CommandContext): void {
  const { program } = context;
  program
    .command('list')
    .description('list the archived runs')
    .option(
      '--search <WORDS>',
      'only those with every word in their name, tags, notes or filters',
      '',
    )
    .addOption(
      new Option('--sort <ORDER>', 'their order')
        .choices(Object.keys(RUN_ORDERS))
        .default('newest'),
    )
    .action(async ({ search, sort }: { search: string; sort: RunOrderName }) => {
      const { intact: runs, damagedIds } = await context.withArchive((service) =>
        service.runs.list(),
      );
      for (const id of damagedIds) {
        warn(`run ${id} is damaged, and is not listed; ${REPAIR_ADVICE}`);
      }
      context.print(searchRuns(runs, search).sort(RUN_ORDERS[sort]), (found) =>
        found.length === 0 && runs.length > 0 ? 'No run matches.' : formatRunList(found),
      );
    });

  program
    .command('show')
    .description('show a run’s measures, whole and by phase')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      context.print(await context.withArchive((service) => service.runs.summary(id)), formatRun);
    });

  program
    .command('delete')
    .description('delete a run for good')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      await context.withArchive((service) => service.runs.delete(id));
      context.print({ deleted: id }, () => `Deleted run ${id}.`);
    });
}

export function addRepairCommand(context: CommandContext): void {
  context.program
    .command('repair')
    .description('copy all that can still be read from a damaged archive to a new one')
    .option(
      '-o, --output <FILE>',
      'the new archive, which must not exist (default: NAME-repaired, beside the old one)',
    )
    .action(async ({ output }: { output?: string }) => {
      if (output === '') throw new InputError('-o must name a file');
      const newFile = output === undefined ? undefined : resolve(output);
      const report = await context.withService((service) =>
        withProgress((supervision) => service.maintenance.repair(newFile, supervision)),
      );
      context.print(report, formatReport);
    });
}

function formatReport({ from, runs, experiments, losses, advice }: RepairReport): string {
  const copied = `${counted(runs.length, 'run')} and ${counted(experiments.length, 'experiment')}`;
  const lost = losses.length > 0 ? losses.map(({ message }) => message) : ['Nothing was lost.'];
  return [`Copied ${copied} from ${from}, which is unchanged.`, ...lost, advice].join('\n');
}

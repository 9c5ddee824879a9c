import { Option } from 'commander';
import { InputError } from '@shared/errors';
import { RUN_ORDERS, searchRuns, type RunOrderName } from '@shared/run/searchRuns';
import type { CommandContext } from './context';
import { collect, RUN_ARGUMENT } from './options';
import { formatRun, formatRunList } from './runText';
import { warn } from './warn';

interface EditFlags {
  name?: string;
  tag?: string[];
  notes?: string;
}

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
      const runs = await context.withService((service) => {
        for (const id of service.damagedIds('run')) {
          warn(`run ${id} is damaged, and is not listed; "pelorus delete ${id}" removes it`);
        }
        return service.listRuns();
      });
      context.print(searchRuns(runs, search).sort(RUN_ORDERS[sort]), (found) =>
        found.length === 0 && runs.length > 0 ? 'No run matches.' : formatRunList(found),
      );
    });

  program
    .command('show')
    .description('show a run’s measures, whole and by phase')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      context.print(await context.withService((service) => service.showRun(id)), formatRun);
    });

  program
    .command('edit')
    .description('change a run’s name, tags or notes')
    .argument(...RUN_ARGUMENT)
    .option('--name <TEXT>', 'the new name')
    .option('--tag <TEXT>', 'replaces the tags; repeatable, and "" leaves none', collect)
    .option('--notes <TEXT>', 'replaces the notes')
    .action(async (id: number, { tag, ...texts }: EditFlags) => {
      const changes = { ...texts, ...(tag && { tags: tag.filter((each) => each !== '') }) };
      if (Object.keys(changes).length === 0) {
        throw new InputError('edit needs --name, --tag or --notes');
      }
      const summary = await context.withService((service) => service.annotateRun(id, changes));
      context.print(summary, () => `Changed run ${id}.`);
    });

  program
    .command('delete')
    .description('delete a run for good')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      await context.withService((service) => service.deleteRun(id));
      context.print({ deleted: id }, () => `Deleted run ${id}.`);
    });
}

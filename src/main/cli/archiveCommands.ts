import { Option } from 'commander';
import { InputError } from '@shared/errors';
import type { AnnotationChanges } from '@shared/run/annotations';
import { RUN_ORDERS, searchRuns, type RunOrderName } from '@shared/view/searchRuns';
import { REPAIR_ADVICE } from '../archive/failures';
import type { CommandContext } from './context';
import { collect, RUN_ARGUMENT } from './options';
import { formatRun, formatRunList } from './runText';
import { warn } from './progress';

interface EditFlags {
  name?: string;
  tag?: string[];
  addTag?: string[];
  removeTag?: string[];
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
      const { sound: runs, damagedIds } = await context.withArchive((service) =>
        service.listRuns(),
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
      context.print(await context.withArchive((service) => service.showRun(id)), formatRun);
    });

  program
    .command('edit')
    .description('change a run’s name, tags or notes')
    .argument(...RUN_ARGUMENT)
    .option('--name <TEXT>', 'the new name')
    .option('--tag <TEXT>', 'replaces the tags; repeatable, and "" leaves none', collect)
    .option('--add-tag <TEXT>', 'adds a tag, and keeps the others; repeatable', collect)
    .option('--remove-tag <TEXT>', 'removes a tag, and keeps the others; repeatable', collect)
    .option('--notes <TEXT>', 'replaces the notes')
    .action(async (id: number, flags: EditFlags) => {
      const changes = changesOf(flags);
      const summary = await context.withArchive((service) => service.annotateRun(id, changes));
      context.print(summary, () => `Changed run ${id}.`);
    });

  program
    .command('delete')
    .description('delete a run for good')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      await context.withArchive((service) => service.deleteRun(id));
      context.print({ deleted: id }, () => `Deleted run ${id}.`);
    });
}

function changesOf({ tag, addTag, removeTag, ...texts }: EditFlags): AnnotationChanges {
  if (addTag ?? removeTag) {
    if (tag) {
      throw new InputError(
        '--tag replaces all the tags, so give it without --add-tag and --remove-tag',
      );
    }
    // The merge adds what is new since `previous`, and removes what is gone.
    return { ...texts, tags: addTag ?? [], previous: { tags: removeTag ?? [] } };
  }
  const changes = { ...texts, ...(tag && { tags: tag.filter((each) => each !== '') }) };
  if (Object.keys(changes).length > 0) return changes;
  throw new InputError('edit needs --name, --tag or --notes, or else --add-tag or --remove-tag');
}

import { statSync, writeFileSync } from 'node:fs';
import { InputError, messageOf } from '@shared/errors';
import { EXPORT_FORMAT_NAMES, findExportFormat } from '../formats/exportFormats';
import { parseId } from '../service/ids';
import type { CommandContext } from './context';
import { formatRun, formatRunList } from './runText';

interface ExportFlags {
  format?: string;
  filter?: string;
  output?: string;
}

const RUN_ARGUMENT = ['<RUN>', 'a run’s id', (text: string) => parseId(text, 'run')] as const;

export function addArchiveCommands(context: CommandContext): void {
  const { program } = context;
  program
    .command('list')
    .description('list the archived runs, newest first')
    .action(async () => {
      context.print(await context.withService((service) => service.listRuns()), formatRunList);
    });

  program
    .command('show')
    .description('show a run’s measures, whole and by phase')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      context.print(await context.withService((service) => service.showRun(id)), formatRun);
    });

  program
    .command('delete')
    .description('delete a run')
    .argument(...RUN_ARGUMENT)
    .action(async (id: number) => {
      await context.withService((service) => service.deleteRun(id));
      context.print({ deleted: id }, () => `Deleted run ${id}.`);
    });

  program
    .command('export')
    .description('write one solution of a run')
    .argument(...RUN_ARGUMENT)
    .option('--format <FORMAT>', `required: ${EXPORT_FORMAT_NAMES}`)
    .option('--filter <F>', 'which solution (default: the first)')
    .option('-o, --output <FILE>', 'the file to write (default: standard output)')
    .action((id: number, flags: ExportFlags) => exportRun(context, id, flags));
}

async function exportRun(context: CommandContext, id: number, flags: ExportFlags): Promise<void> {
  const format = findExportFormat(flags.format);
  const { filter, content, solutions } = await context.withService((service) => ({
    ...service.exportRun(id, format, flags.filter),
    solutions: service.showRun(id).solutions.length,
  }));
  if (flags.filter === undefined && solutions > 1) {
    console.error(
      `pelorus: exporting ${filter}, the first of ${solutions}; --filter picks another`,
    );
  }

  const file = flags.output;
  if (file === undefined) {
    process.stdout.write(content);
    return;
  }
  try {
    if (isSameFile(file, context.archiveFile)) throw new Error('it is the archive');
    writeFileSync(file, content);
  } catch (error) {
    const isDiskFull = (error as NodeJS.ErrnoException).code === 'ENOSPC';
    const message = `-o: cannot write ${file} (${messageOf(error)}); name another file`;
    throw isDiskFull ? new Error(message) : new InputError(message);
  }
  context.print({ id, filter, format: format.name, file }, () => `Wrote ${file}.`);
}

function isSameFile(path: string, existingPath: string): boolean {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  const existing = statSync(existingPath, { bigint: true });
  return stats?.dev === existing.dev && stats.ino === existing.ino;
}

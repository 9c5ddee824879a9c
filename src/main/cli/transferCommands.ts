import { InputError } from '@shared/errors';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS } from '@shared/exportFormats';
import { LIMITS } from '@shared/limits';
import { exportRun, parseExportFormat } from '../formats/exportRun';
import { readInputFile } from '../service/inputFile';
import type { CommandContext } from './context';
import { RUN_ARGUMENT } from './options';
import { writeOutputFile } from './outputFile';

interface ExportFlags {
  format?: string;
  filter?: string;
  output?: string;
}

export function addTransferCommands(context: CommandContext): void {
  context.program
    .command('export')
    .description('write a run, or one of its solutions')
    .argument(...RUN_ARGUMENT)
    .option('--format <FORMAT>', `required: ${EXPORT_FORMAT_NAMES.join(', ')}`)
    .option('--filter <F>', 'which solution (default: the first; for html, all)')
    .option('-o, --output <FILE>', 'the file to write (default: standard output)')
    .action((id: number, flags: ExportFlags) => write(context, id, flags));

  context.program
    .command('import')
    .description('add a run that was exported with --format run')
    .argument('<FILE>', 'the run file')
    .action(async (file: string) => {
      const bytes = readInputFile(file, LIMITS.runFileBytes);
      const summary = await context.withService((service) => service.importRun(bytes, file));
      context.print(summary, ({ id, name }) => `Imported run ${id}: ${name}`);
    });
}

async function write(context: CommandContext, id: number, flags: ExportFlags): Promise<void> {
  const format = parseExportFormat(flags.format);
  const open = await context.withService((service) => service.loadRun(id));
  const { filter, content } = exportRun(open, format, flags.filter);
  const file = flags.output;
  if (file !== undefined) {
    writeOutputFile(file, content, context.archiveFile);
    context.print({ id, filter, format, file }, () => `Wrote ${file}.`);
  } else if (typeof content !== 'string' && process.stdout.isTTY) {
    throw new InputError(`format ${format} is not text; give -o FILE`);
  } else {
    process.stdout.write(content);
  }

  const { length } = open.run.solutions;
  if (EXPORT_FORMATS[format].scope === 'one' && flags.filter === undefined && length > 1) {
    console.error(`pelorus: exported ${filter}, the first of ${length}; --filter picks another`);
  }
}

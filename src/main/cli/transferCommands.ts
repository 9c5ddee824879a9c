import { InputError } from '@shared/errors';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS } from '@shared/exportFormats';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { ExportedFile } from '../formats/exportRun';
import { readInputFile } from '../service/inputs';
import type { CommandContext } from './context';
import { RUN_ARGUMENT } from './options';
import { stemOf, writeOutputFiles, writeStandardOutput } from './outputFile';
import { warn } from './terminal';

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
    .option(
      '--filter <F>',
      'the name of a solution, or for pos "truth" (default: the first; for html, all)',
    )
    .option(
      '-o, --output <FILE>',
      'the file to write; for rinex a name for both, a folder or a .zip (default: standard output)',
    )
    .action((id: number, flags: ExportFlags) => write(context, id, flags));

  context.program
    .command('import')
    .description(
      'add a run that was exported with --format run, or a result that could not be saved',
    )
    .argument('<FILE>', 'the run file')
    .action(async (file: string) => {
      const bytes = readInputFile(file, LIMITS.runFileBytes);
      const { isExperimentFile } = await import('../formats/experimentFile');
      const subject = isExperimentFile(bytes) ? 'experiment' : 'run';
      const summary = await context.withService<{ id: number; name: string }>((service) =>
        subject === 'run'
          ? service.runs.import(bytes, file)
          : service.experiments.import(bytes, file),
      );
      context.print(summary, ({ id, name }) => `Imported ${subject} ${id}: ${name}`);
    });
}

async function write(context: CommandContext, id: number, flags: ExportFlags): Promise<void> {
  // This is loaded late, so that the other commands start sooner.
  const { exportRun, parseExportFormat } = await import('../formats/exportRun');
  const format = parseExportFormat(flags.format);
  const open = await context.withArchive((service) => service.runs.load(id));
  const exported = exportRun(open, format, flags.filter);
  const { filter, content, bundle } = exported;
  if (flags.output !== undefined) {
    const files = await save(exported, flags.output, context.archiveFile);
    const result = { id, filter, format, file: files[0], ...(bundle && { files }) };
    context.print(result, () => `Wrote ${listed(files, 'and')}.`);
  } else if (typeof content !== 'string' && process.stdout.isTTY) {
    throw new InputError(`format ${format} is not text; give -o FILE`);
  } else {
    await writeStandardOutput(content);
  }

  bundle?.warnings.forEach(warn);
  const chosen = open.summary.solutions.find((each) => each.filter === filter);
  const epochs = chosen?.imported?.epochs ?? open.summary.epochs;
  if (chosen?.epochsWithoutFix === epochs) warn(`${filter} has no fix at any epoch`);
  const { length } = open.run.solutions;
  if (EXPORT_FORMATS[format].scope === 'one' && flags.filter === undefined && length > 1) {
    console.error(`pelorus: exported ${filter}, the first of ${length}; --filter picks another`);
  }
}

/** Gives the names of the files that it wrote. */
async function save(
  { fileName, content, bundle }: ExportedFile,
  output: string,
  archiveFile: string,
): Promise<string[]> {
  if (!bundle || /\.zip$/i.test(output)) {
    await writeOutputFiles([{ path: output, content }], archiveFile);
    return [output];
  }
  const stem = stemOf(output, fileName);
  const files = bundle.parts.map(({ extension, text }) => ({
    path: `${stem}.${extension}`,
    content: text,
  }));
  await writeOutputFiles(files, archiveFile);
  return files.map(({ path }) => path);
}

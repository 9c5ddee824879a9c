import type { Command } from 'commander';
import { InputError } from '@shared/errors';
import {
  DEFAULT_SEEDS,
  type Experiment,
  type ExperimentKind,
} from '@shared/experiments/experiment';
import { EXPERIMENT_EXPORT_FORMAT_NAMES } from '@shared/exportFormats';
import { workersSchema } from '@shared/fields';
import { REPAIR_ADVICE } from '../archive/failures';
import { planExperiment } from '../service/experimentPlan';
import { parseId } from '../service/inputs';
import { DEFAULT_SCENARIO } from '../service/scenarios';
import type { CommandContext } from './context';
import { formatExperiment, formatExperimentList } from './experimentText';
import { collect, numberOption } from './options';
import { writeOutputFiles, writeStandardOutput } from './outputFile';
import {
  loadFlight,
  warnOfStaleSky,
  withRunFlags,
  withScenarioFlags,
  type RunFlags,
} from './runFlags';
import { withProgress, warn } from './terminal';

interface ExperimentFlags extends RunFlags {
  seeds?: string;
  vary?: string[];
  workers?: number;
  details?: boolean;
}

interface ArchivedFlags {
  delete?: boolean;
  details?: boolean;
  format?: string;
  output?: string;
}

const DETAILS_FLAG = [
  '--details',
  'print JSON, with every trial and the bands against time',
] as const;

export function addExperimentCommands(context: CommandContext): void {
  const { program } = context;
  const action = (kind: ExperimentKind) => (scenario: string, flags: ExperimentFlags) =>
    conduct(context, kind, scenario, flags);

  withSeedFlags(withRunFlags(program.command('montecarlo')), DEFAULT_SEEDS.montecarlo)
    .description('run a flight on many seeds, and archive the statistics')
    .option(...DETAILS_FLAG)
    .action(action('montecarlo'));

  withSeedFlags(withRunFlags(program.command('sweep')))
    .description('run a filter over a grid of one or two parameters')
    .requiredOption(
      '--vary <NAME=A,B,C>',
      'a parameter of the filter, or a field of the scenario; once or twice',
      collect,
    )
    .action(action('sweep'));

  withSeedFlags(program.command('study'), DEFAULT_SEEDS.study)
    .description('rerun the 1977 study, and print its tables beside ours')
    .option('--name <TEXT>', 'its name in the archive')
    .action((flags: ExperimentFlags) => conduct(context, 'study', DEFAULT_SCENARIO, flags));

  withScenarioFlags(program.command('allan'))
    .description('give the Allan deviation of a flight’s simulated clocks')
    .action(action('allan'));

  program
    .command('experiments')
    .description('list the archived experiments, or show, export or delete one')
    .argument('[ID]', 'the experiment to show', (text) => parseId(text, 'experiment'))
    .option('--delete', 'delete it for good')
    .option(...DETAILS_FLAG)
    .option('--format <FORMAT>', `export it: ${EXPERIMENT_EXPORT_FORMAT_NAMES.join(', ')}`)
    .option('-o, --output <FILE>', 'the file to export it to (default: standard output)')
    .action(async (id: number | undefined, flags: ArchivedFlags) => {
      const isExport = flags.format !== undefined || flags.output !== undefined;
      if (id === undefined) {
        if (flags.delete) throw new InputError('--delete needs the id of an experiment');
        if (isExport) throw new InputError('an export needs the id of an experiment');
        await list(context);
      } else if (flags.delete) {
        if (isExport) throw new InputError('give --delete or --format, not both');
        await context.withArchive((service) => service.experiments.delete(id));
        context.print({ deleted: id }, () => `Deleted experiment ${id}.`);
      } else if (isExport) {
        await write(context, id, flags);
      } else {
        await print(
          context,
          await context.withArchive((service) => service.experiments.load(id)),
          flags.details,
        );
      }
    });
}

async function list(context: CommandContext): Promise<void> {
  const { intact, damagedIds } = await context.withArchive((service) => service.experiments.list());
  for (const id of damagedIds) {
    warn(`experiment ${id} is damaged, and is not listed; ${REPAIR_ADVICE}`);
  }
  context.print(intact, formatExperimentList);
}

async function write(context: CommandContext, id: number, flags: ArchivedFlags): Promise<void> {
  const { parseExperimentExportFormat } = await import('../formats/exportExperiment');
  const format = parseExperimentExportFormat(flags.format);
  const { bytes } = await context.withArchive((service) => service.experiments.export(id, format));
  const { output: file } = flags;
  if (file === undefined) return writeStandardOutput(bytes);
  await writeOutputFiles([{ path: file, content: bytes }], context.archiveFile);
  context.print({ id, format, file }, () => `Wrote ${file}.`);
}

function withSeedFlags(command: Command, defaultSeeds = 'the scenario’s'): Command {
  return command
    .option('--seeds <FIRST-LAST>', `the seeds, one trial each (default: ${defaultSeeds})`)
    .option(
      '--workers <N>',
      'how many threads (default: one a core)',
      numberOption('--workers', workersSchema),
    );
}

async function conduct(
  context: CommandContext,
  kind: ExperimentKind,
  scenario: string,
  flags: ExperimentFlags,
): Promise<void> {
  const { seeds, vary, workers } = flags;
  const [base, options] = await loadFlight(scenario, flags);
  const plan = planExperiment(kind, base, { ...options, seeds, vary, workers });
  warnOfStaleSky(plan.scenario);
  const experiment = await context.withService(async (service) => {
    const { id } = await withProgress((supervision) =>
      service.experiments.create(plan, supervision),
    );
    return service.experiments.load(id);
  });
  await print(context, experiment, flags.details);
}

async function print(
  context: CommandContext,
  experiment: Experiment,
  wantsDetails = false,
): Promise<void> {
  // This is loaded late, so that the other commands start sooner.
  const { printedExperiment } = await import('../formats/exportExperiment');
  const shown = printedExperiment(experiment);
  if (wantsDetails) context.printJson(shown);
  else context.print({ ...shown, details: undefined }, () => formatExperiment(experiment));
}

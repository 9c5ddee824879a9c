import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf, quote } from '@shared/errors';
import { version } from '../../../package.json';
import type { Installation } from '../service/installation';
import { addServeCommand, openApp } from './appCommands';
import { addArchiveCommands, addRepairCommand } from './archiveCommands';
import { addCatalogCommands } from './catalogCommands';
import { CommandContext } from './context';
import { addEditCommands } from './editCommands';
import { addExperimentCommands } from './experimentCommands';
import { addInsightCommands } from './insightCommands';
import { addInspectCommand } from './inspectCommand';
import { addRunCommand, addSolveCommand } from './runCommands';
import { addSkyCommand } from './skyCommand';
import { addTransferCommands } from './transferCommands';

const EXIT_OK = 0;
const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

/** Runs one command, and gives its exit code. */
export async function runCommandLine(args: string[], installation: Installation): Promise<number> {
  try {
    await buildProgram(installation).parseAsync(args, { from: 'user' });
    return EXIT_OK;
  } catch (error) {
    // Commander also throws after it has printed the help or the version.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_OK : EXIT_BAD_INPUT;
    console.error(`pelorus: ${messageOf(error)}`);
    return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
  }
}

export function buildProgram(installation: Installation): Command {
  const program = new Command('pelorus')
    .description(
      'See why a satellite navigation solution was as good or as bad as it was.\nWith no command, opens the app, and in it any files that are named.',
    )
    .usage('[options] [COMMAND | FILE...]')
    .version(version)
    .option(
      '--archive <FILE>',
      'the archive (default: PELORUS_ARCHIVE, or one in your data folder)',
      archiveOption,
    )
    .option('--json', 'print the result as JSON')
    .helpCommand(true)
    .configureHelp({ showGlobalOptions: true })
    .showSuggestionAfterError(false);

  const context = new CommandContext(program, installation);
  addServeCommand(context);
  addRunCommand(context);
  addSolveCommand(context);
  addEditCommands(context);
  addExperimentCommands(context);
  addArchiveCommands(context);
  addInsightCommands(context);
  addTransferCommands(context);
  addRepairCommand(context);
  addInspectCommand(context);
  addSkyCommand(context);
  addCatalogCommands(context);

  program.allowExcessArguments().action(() => {
    const unknown = program.args.find(
      (path) => !statSync(path, { throwIfNoEntry: false })?.isFile(),
    );
    if (unknown === undefined) {
      return openApp(
        context,
        program.args.map((path) => resolve(path)),
      );
    }
    const names = program.commands.map((command) => command.name()).join(', ');
    throw new InputError(
      `the command must be one of ${names}, or files to open; got ${quote(unknown)}`,
    );
  });
  for (const command of [program, ...program.commands]) explainMisuse(command);
  return program;
}

function archiveOption(text: string): string {
  if (text === '') throw new InputError('--archive must name a file');
  return text;
}

/** Follows each complaint about the arguments with what the command accepts. */
function explainMisuse(command: Command): void {
  const words = [
    command.parent ? `pelorus ${command.name()}` : 'pelorus [COMMAND]',
    ...command.registeredArguments.map((each) =>
      each.required ? each.name() : `[${each.name()}]`,
    ),
    ...command.options.map(({ flags, mandatory }) => (mandatory ? flags : `[${flags}]`)),
  ];
  command.exitOverride().configureOutput({
    outputError: (text, write) =>
      write(`${text.replace(/^error/, 'pelorus')}Usage: ${words.join(' ')}\n`),
  });
}

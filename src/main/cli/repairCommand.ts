import { resolve } from 'node:path';
import type { RepairReport } from '@shared/api';
import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import type { CommandContext } from './context';
import { withProgress } from './progress';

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
        withProgress((supervision) => service.repair(newFile, supervision)),
      );
      context.print(report, formatReport);
    });
}

function formatReport({ from, runs, experiments, losses, advice }: RepairReport): string {
  const copied = `${counted(runs.length, 'run')} and ${counted(experiments.length, 'experiment')}`;
  const lost = losses.length > 0 ? losses.map(({ message }) => message) : ['Nothing was lost.'];
  return [`Copied ${copied} from ${from}, which is unchanged.`, ...lost, advice].join('\n');
}

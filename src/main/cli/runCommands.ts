import type { Progress } from '@shared/api';
import { seedSchema } from '@shared/fields';
import type { RunSummary } from '@shared/run/summary';
import { SKY_NAMES } from '@shared/scenario/constellations';
import { untilSchema } from '@shared/scenario/scenario';
import { DEFAULT_FILTERS } from '../filters/presets';
import type { Supervision } from '../jobs/workerPool';
import { planRun } from '../service/runPlan';
import { DEFAULT_SCENARIO } from '../service/scenarios';
import type { Service } from '../service/service';
import type { CommandContext } from './context';
import { loadScenario } from './files';
import { collect, numberOption, RUN_ARGUMENT } from './options';
import { formatRun } from './runText';

interface RunFlags {
  filter?: string[];
  seed?: number;
  sky?: string;
  until?: number;
  set?: string[];
  name?: string;
}

const ERASE_LINE = '\r\x1b[K';

export function addRunCommands(context: CommandContext): void {
  context.program
    .command('run')
    .description('simulate a flight, filter it, and archive the run')
    .argument('[SCENARIO]', 'a built-in name or a scenario file', DEFAULT_SCENARIO)
    .option(
      '--filter <F>',
      `a preset, or FAMILY:NAME=VALUE,...; repeatable (default: ${DEFAULT_FILTERS.join(' and ')})`,
      collect,
    )
    .option('--seed <N>', 'seed of the random streams', numberOption('--seed', seedSchema))
    .option('--sky <SKY>', `the constellation: ${SKY_NAMES}`)
    .option(
      '--until <SECONDS>',
      'keep the flight up to this time',
      numberOption('--until', untilSchema),
    )
    .option('--set <PATH=VALUE>', 'change a field of the scenario; repeatable', collect)
    .option('--name <TEXT>', 'the run’s name in the archive')
    .action((scenario: string, flags: RunFlags) => run(context, scenario, flags));

  context.program
    .command('add')
    .description('run more filters on an archived run, without simulating again')
    .argument(...RUN_ARGUMENT)
    .requiredOption('--filter <F>', 'as for run; repeatable', collect)
    .action((id: number, { filter: filters }: { filter: string[] }) =>
      compute(context, (service, supervision) =>
        service.addFilters(service.planFilters(id, filters), supervision),
      ),
    );
}

async function run(context: CommandContext, scenario: string, flags: RunFlags): Promise<void> {
  const { filter: filters, until: untilS, set: assignments, ...options } = flags;
  const plan = planRun(loadScenario(scenario), { filters, untilS, assignments, ...options });
  await compute(context, (service, supervision) => service.createRun(plan, supervision));
}

async function compute(
  context: CommandContext,
  work: (service: Service, supervision: Supervision) => Promise<RunSummary>,
): Promise<void> {
  const summary = await context
    .withService((service) => work(service, { onProgress: showProgress }))
    .finally(() => showStatus(''));

  for (const { filter, divergedAtS, divergenceReason } of summary.solutions) {
    if (divergedAtS === null) continue;
    console.error(`pelorus: warning: ${filter} diverged at ${divergedAtS} s: ${divergenceReason}`);
  }
  context.print(summary, formatRun);
}

function showProgress({ fraction, stage }: Progress): void {
  showStatus(`${Math.round(100 * fraction)} % ${stage}`);
}

function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + text);
}

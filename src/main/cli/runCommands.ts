import type { RunSummary } from '@shared/run/summary';
import type { Supervision } from '../jobs/task';
import { planRun } from '../service/runPlan';
import type { Service } from '../service/service';
import type { CommandContext } from './context';
import { collect, RUN_ARGUMENT } from './options';
import { withProgress, warn } from './progress';
import { loadFlight, warnOfStaleSky, withRunFlags, type RunFlags } from './runFlags';
import { formatRun } from './runText';

export function addRunCommands(context: CommandContext): void {
  withRunFlags(context.program.command('run'))
    .description('simulate a flight, filter it, and archive the run')
    .action(async (scenario: string, flags: RunFlags) => {
      const plan = planRun(...(await loadFlight(scenario, flags)));
      warnOfStaleSky(plan.scenario);
      return compute(context, (service, supervision) => service.createRun(plan, supervision));
    });

  context.program
    .command('add')
    .description('run more filters on an archived run, without simulating again')
    .argument(...RUN_ARGUMENT)
    .requiredOption('--filter <F>', 'as for run; repeatable', collect)
    .action(async (id: number, { filter: filters }: { filter: string[] }) => {
      const plan = await context.withArchive((service) => service.planFilters(id, filters));
      return compute(context, (service, supervision) => service.addFilters(plan, supervision));
    });
}

export async function compute(
  context: CommandContext,
  work: (service: Service, supervision: Supervision) => Promise<RunSummary>,
): Promise<void> {
  const summary = await context.withService((service) =>
    withProgress((supervision) => work(service, supervision)),
  );

  for (const warning of summary.warnings ?? []) warn(warning);
  for (const { filter, divergedAtS, divergenceReason } of summary.solutions) {
    if (divergedAtS === null) continue;
    warn(`${filter} diverged at ${divergedAtS} s: ${divergenceReason}`);
  }
  context.print(summary, (run) => formatRun({ ...run, warnings: [] }));
}

import { existsSync } from 'node:fs';
import { LIMITS } from '@shared/limits';
import type { RunSummary } from '@shared/run/summary';
import { maskSchema } from '@shared/sky/planning';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { DEFAULT_SOLVE_FILTERS } from '../filters/presets';
import type { NamedBytes, SolveInput } from '../formats/readSolveFiles';
import type { Supervision } from '../jobs/task';
import { readInputFile } from '../service/inputs';
import { planRun } from '../service/runPlan';
import type { Service } from '../service/service';
import { checkFileCount, parsePoint, planSolve } from '../service/solvePlan';
import type { CommandContext } from './context';
import { refuseTrackOptions } from './files';
import { collect, numberOption } from './options';
import { loadFlight, warnOfStaleSky, withRunFlags, type RunFlags } from './runFlags';
import { formatRun } from './runText';
import { withProgress, warn } from './terminal';
import { trackOptionsOf, withTrackFlags, type TrackFlags } from './trackFlags';

export function addRunCommand(context: CommandContext): void {
  withRunFlags(context.program.command('run'))
    .description('simulate a flight, filter it, and archive the run')
    .action(async (scenario: string, flags: RunFlags) => {
      const plan = planRun(...(await loadFlight(scenario, flags)));
      warnOfStaleSky(plan.scenario);
      return compute(context, (service, supervision) => service.runs.create(plan, supervision));
    });
}

/**
 * Does work that ends in a run, and prints the run. Its warnings go to standard error, and so do the
 * reader's notes on the last `importedCount` solutions, which the work has just imported.
 */
export async function compute(
  context: CommandContext,
  work: (service: Service, supervision: Supervision) => Promise<RunSummary>,
  importedCount = 0,
): Promise<void> {
  const summary = await context.withService((service) =>
    withProgress((supervision) => work(service, supervision)),
  );

  for (const warning of summary.warnings ?? []) warn(warning);
  for (const { filter, divergedAtS, divergenceReason } of summary.solutions) {
    if (divergedAtS !== null) warn(`${filter} diverged at ${divergedAtS} s: ${divergenceReason}`);
  }
  for (const { imported } of summary.solutions.slice(summary.solutions.length - importedCount)) {
    imported?.notes.forEach((note) => warn(`${imported.file}: ${note}`));
  }
  context.print(summary, (run) => formatRun(withoutWarnings(run)));
}

function withoutWarnings(run: RunSummary): RunSummary {
  const solutions = run.solutions.map((solution) => {
    const { imported } = solution;
    return imported ? { ...solution, imported: { ...imported, notes: [] } } : solution;
  });
  return { ...run, warnings: [], solutions };
}

interface SolveFlags extends TrackFlags {
  filter?: string[];
  truth?: string;
  mask?: number;
  atmosphere: boolean;
  name?: string;
}

export function addSolveCommand(context: CommandContext): void {
  const filters = `as for run; repeatable (default: ${DEFAULT_SOLVE_FILTERS.join(', ')})`;
  const command = context.program
    .command('solve')
    .description('filter a real receiver’s observations, and archive the run')
    .argument('<FILE...>', 'RINEX observation and navigation files, in any order')
    .option('--filter <F>', filters, collect)
    .option(
      '--truth <FILE|X,Y,Z>',
      'a track, an RTKLIB .pos file, or a point: ECEF, or LAT,LON,HEIGHT',
    )
    .option(
      '--mask <DEGREES>',
      'the lowest elevation that is used (default: 10)',
      numberOption('--mask', maskSchema),
    )
    .option(
      '--no-atmosphere',
      'take out no ionosphere or troposphere, for a simulation without them',
    )
    .option('--name <TEXT>', 'its name in the archive');
  withTrackFlags(command).action((paths: string[], flags: SolveFlags) => {
    checkFileCount(paths.length);
    // --rollovers applies to the observations. The truth's dates are then moved to match theirs.
    const { rollovers, ...truthOptions } = trackOptionsOf(flags);
    const plan = planSolve({
      files: paths.map(namedBytes),
      truth: truthOf(flags.truth, truthOptions),
      filters: flags.filter,
      maskDeg: flags.mask,
      hasAtmosphere: flags.atmosphere,
      name: flags.name,
    });
    return compute(context, (service, supervision) =>
      service.runs.solve({ ...plan, rollovers }, supervision),
    );
  });
}

function namedBytes(fileName: string): NamedBytes {
  return { fileName, bytes: readInputFile(fileName, LIMITS.dataFileBytes) };
}

function truthOf(truth: string | undefined, options: TrackOptions): SolveInput['truth'] {
  const isFile = truth !== undefined && (existsSync(truth) || /\.[a-z]\w*$/i.test(truth));
  if (isFile) return { ...namedBytes(truth), options };
  refuseTrackOptions(options, truth ?? 'RINEX');
  return truth === undefined ? undefined : parsePoint(truth);
}

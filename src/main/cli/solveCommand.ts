import { existsSync } from 'node:fs';
import { LIMITS } from '@shared/limits';
import { maskSchema } from '@shared/sky/planning';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { DEFAULT_SOLVE_FILTERS } from '../filters/presets';
import type { NamedBytes, SolveInput } from '../formats/readSolveFiles';
import { readInputFile } from '../service/inputFile';
import { checkFileCount, parsePoint, planSolve } from '../service/solvePlan';
import type { CommandContext } from './context';
import { refuseTrackOptions } from './files';
import { collect, numberOption } from './options';
import { compute } from './runCommands';
import { trackOptionsOf, withTrackFlags, type TrackFlags } from './trackFlags';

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
    // The rollovers are of the observations. A truth is moved to meet them.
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
      service.solve({ ...plan, rollovers }, supervision),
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

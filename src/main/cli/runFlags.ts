import type { Command } from 'commander';
import { seedSchema } from '@shared/fields';
import { SKY_NAMES } from '@shared/scenario/constellations';
import { untilSchema } from '@shared/scenario/scenario';
import { DEFAULT_FILTERS } from '../filters/presets';
import type { RunOptions } from '../service/runPlan';
import { DEFAULT_SCENARIO } from '../service/scenarios';
import { collect, numberOption } from './options';

export interface RunFlags {
  filter?: string[];
  seed?: number;
  sky?: string;
  until?: number;
  set?: string[];
  name?: string;
}

export function withScenarioFlags(command: Command): Command {
  return command
    .argument('[SCENARIO]', 'a built-in name or a scenario file', DEFAULT_SCENARIO)
    .option('--seed <N>', 'seed of the random streams', numberOption('--seed', seedSchema))
    .option('--sky <SKY>', `the constellation: ${SKY_NAMES}`)
    .option(
      '--until <SECONDS>',
      'keep the flight up to this time',
      numberOption('--until', untilSchema),
    )
    .option('--set <PATH=VALUE>', 'change a field of the scenario; repeatable', collect)
    .option('--name <TEXT>', 'its name in the archive');
}

export function withRunFlags(command: Command): Command {
  const meaning = 'a preset, or FAMILY:NAME=VALUE,...; repeatable';
  const help = `${meaning} (default: ${DEFAULT_FILTERS.join(', ')})`;
  return withScenarioFlags(command.option('--filter <F>', help, collect));
}

export function runOptionsOf({ filter, seed, sky, until, set, name }: RunFlags): RunOptions {
  return { filters: filter, seed, sky, untilS: until, assignments: set, name };
}

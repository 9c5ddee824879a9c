import type { Command } from 'commander';
import { seedSchema } from '@shared/fields';
import { SKY_NAMES } from '@shared/scenario/constellations';
import { RECEIVER_NAMES } from '@shared/scenario/equipment';
import { untilSchema, type Scenario } from '@shared/scenario/scenario';
import { staleSkyWarning } from '@shared/scenario/skyFacts';
import { startMsOf } from '@shared/time/utc';
import { DEFAULT_FILTERS } from '../filters/presets';
import type { RunOptions } from '../service/runPlan';
import { DEFAULT_SCENARIO } from '../service/scenarios';
import { loadScenario, loadSky } from './files';
import { collect, numberOption, satellitesOption, timeOption } from './options';
import { warn } from './terminal';
import { trackOptionsOf, withTrackFlags, type TrackFlags } from './trackFlags';

export interface RunFlags extends TrackFlags {
  filter?: string[];
  seed?: number;
  sky?: string;
  receiver?: string;
  start?: string;
  without?: string[];
  until?: number;
  set?: string[];
  name?: string;
}

export function withScenarioFlags(command: Command): Command {
  command
    .argument('[SCENARIO]', 'a built-in name, a scenario file or a track file', DEFAULT_SCENARIO)
    .option('--seed <N>', 'seed of the random streams', numberOption('--seed', seedSchema))
    .option('--sky <SKY>', `${SKY_NAMES}, or an almanac, element sets or a navigation file`)
    .option('--without <G05,G12>', 'leave these satellites out', satellitesOption)
    .option('--receiver <NAME>', `the receiver and its errors: ${RECEIVER_NAMES}`)
    .option('--start <ISO>', 'fly it at this time', timeOption('--start'))
    .option(
      '--until <SECONDS>',
      'keep the flight up to this time',
      numberOption('--until', untilSchema),
    )
    .option('--set <PATH=VALUE>', 'change a field of the scenario; repeatable', collect)
    .option('--name <TEXT>', 'its name in the archive');
  return withTrackFlags(command);
}

export function withRunFlags(command: Command): Command {
  const meaning = 'a preset, or FAMILY:NAME=VALUE,...; repeatable';
  const help = `${meaning} (default: the scenario’s, or else ${DEFAULT_FILTERS.join(', ')})`;
  return withScenarioFlags(command.option('--filter <F>', help, collect));
}

/** Reads the files that the flags name. */
export async function loadFlight(name: string, flags: RunFlags): Promise<[Scenario, RunOptions]> {
  const trackOptions = trackOptionsOf(flags);
  const sky = flags.sky === undefined ? undefined : await loadSky(flags.sky, trackOptions);
  const scenario = await loadScenario(name, trackOptions, sky);
  const options = {
    filters: flags.filter,
    seed: flags.seed,
    sky,
    receiver: flags.receiver,
    startUtc: flags.start,
    satellitesOut: flags.without,
    untilS: flags.until,
    assignments: flags.set,
    name: flags.name,
  };
  return [scenario, options];
}

export function warnOfStaleSky(scenario: Scenario): void {
  const warning = staleSkyWarning(scenario.sky, startMsOf(scenario));
  if (warning) warn(warning);
}

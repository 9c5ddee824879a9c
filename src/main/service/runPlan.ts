import type { RunRequest } from '@shared/api';
import { InputError } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import type { TrialIdentity } from '@shared/run/summary';
import { equipmentOf } from '@shared/scenario/equipment';
import { scenarioSchema, skyOrNameSchema, type Scenario } from '@shared/scenario/scenario';
import { checkSatellitesOut, skyDateUtc } from '@shared/scenario/skyFacts';
import type { RunInput } from '../analysis/computeRun';
import { parseFilter } from '../filters/catalog';
import { DEFAULT_FILTERS } from '../filters/presets';
import { setField } from './setField';

export interface RunOptions extends Omit<RunRequest, 'scenario' | 'filters' | 'assignments'> {
  filters?: readonly string[];
  untilS?: number;
  /** Each is PATH=VALUE. */
  assignments?: readonly string[];
}

export interface RunPlan extends RunInput {
  name: string;
  trial?: TrialIdentity;
}

/** Applies the options to a scenario, and checks all of it before any work starts. */
export function planRun(base: Scenario, options: RunOptions = {}): RunPlan {
  const data = structuredClone({
    ...base,
    ...(options.receiver !== undefined && equipmentOf(options.receiver)),
    seed: options.seed ?? base.seed,
    untilS: options.untilS ?? base.untilS,
    startUtc: options.startUtc ?? base.startUtc,
    sky: options.sky === undefined ? base.sky : parseInput(skyOrNameSchema, options.sky, 'sky'),
    satellitesOut: [...new Set([...base.satellitesOut, ...(options.satellitesOut ?? [])])],
  });
  for (const assignment of options.assignments ?? []) setField(data, assignment);
  // The run's solutions say which filters were run, so its scenario does not keep them.
  const { filters: ownFilters, ...scenario } = parseInput(scenarioSchema, data, 'scenario');
  checkSatellitesOut(scenario);
  // A flight with no date of its own is flown on the day of its sky.
  if (scenario.sky.kind !== 'circular') scenario.startUtc ??= skyDateUtc(scenario.sky, Date.now());

  const filters = checkFilters(options.filters ?? ownFilters ?? DEFAULT_FILTERS);
  return { scenario, filters, name: parseInput(nameSchema, options.name ?? scenario.name, 'name') };
}

/** Each filter once, and every one of them valid. */
export function checkFilters(asked: readonly string[]): string[] {
  const filters = [...new Set(asked)];
  if (filters.length === 0 || filters.length > LIMITS.filtersPerRun) {
    throw new InputError(`a run takes 1 to ${LIMITS.filtersPerRun} filters; got ${filters.length}`);
  }
  for (const filter of filters) {
    parseFilter(filter);
    parseInput(nameSchema, filter, 'filter');
  }
  return filters;
}

import { InputError, quote } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import type { RunOrder } from '../analysis/computeRun';
import { parseFilter } from '../filters/catalog';
import { DEFAULT_FILTERS } from '../filters/presets';
import { CONSTELLATIONS, SKY_NAMES } from '@shared/scenario/constellations';
import { setField } from './setField';

export interface RunOptions {
  filters?: readonly string[];
  seed?: number;
  sky?: string;
  untilS?: number;
  /** Each is PATH=VALUE. */
  assignments?: readonly string[];
  name?: string;
}

export interface RunPlan extends RunOrder {
  name: string;
}

/** Applies the options to a scenario, and checks all of it before any work starts. */
export function planRun(base: Scenario, options: RunOptions = {}): RunPlan {
  const data = structuredClone({
    ...base,
    seed: options.seed ?? base.seed,
    untilS: options.untilS ?? base.untilS,
    sky: options.sky === undefined ? base.sky : builtInSky(options.sky),
  });
  for (const assignment of options.assignments ?? []) setField(data, assignment);
  const scenario = parseInput(scenarioSchema, data, 'scenario');

  const filters = checkFilters(options.filters ?? DEFAULT_FILTERS);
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

function builtInSky(name: string): SkySettings {
  const sky = CONSTELLATIONS.get(name);
  if (!sky) throw new InputError(`sky must be one of ${SKY_NAMES}; got ${quote(name)}`);
  return sky;
}

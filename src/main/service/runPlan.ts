import { InputError, quote } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import type { RunOrder } from '../analysis/computeRun';
import { parseFilter } from '../filters/catalog';
import { DEFAULT_FILTERS } from '../filters/presets';
import { CONSTELLATIONS } from '../gnss/constellations';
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

export const SKY_NAMES = [...CONSTELLATIONS.keys()].join(', ');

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

  const filters = [...new Set(options.filters ?? DEFAULT_FILTERS)];
  if (filters.length === 0 || filters.length > LIMITS.filtersPerRun) {
    throw new InputError(`a run takes 1 to ${LIMITS.filtersPerRun} filters; got ${filters.length}`);
  }
  filters.forEach(parseFilter);
  return { scenario, filters, name: parseInput(nameSchema, options.name ?? scenario.name, 'name') };
}

function builtInSky(name: string): SkySettings {
  const sky = CONSTELLATIONS.get(name);
  if (!sky) throw new InputError(`sky must be one of ${SKY_NAMES}; got ${quote(name)}`);
  return sky;
}

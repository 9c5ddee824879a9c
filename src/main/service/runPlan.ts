import type { RunRequest } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { numberOrText } from '@shared/numbers';
import type { TrialIdentity } from '@shared/run/summary';
import { equipmentOf } from '@shared/scenario/equipment';
import { scenarioSchema, skyOrNameSchema, type Scenario } from '@shared/scenario/scenario';
import { checkSatellitesOut, skyDateUtc } from '@shared/scenario/skyFacts';
import { checkNesting } from '@shared/text';
import type { RunInput } from '../analysis/computeRun';
import { parseFilter } from '../filters/catalog';
import { DEFAULT_FILTERS } from '../filters/presets';

export interface RunOptions extends Omit<RunRequest, 'scenario' | 'filters' | 'assignments'> {
  filters?: readonly string[];
  untilS?: number;
  /** Each changes a field of the scenario, and has the form PATH=VALUE. */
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

/** Refuses any filter that is not valid, and drops repeats. */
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

type Container = Record<string, unknown>;

/**
 * Applies one `PATH=VALUE` to a scenario's data. The scenario's schema checks the result
 * afterwards.
 */
function setField(scenario: Container, assignment: string): void {
  const match = /^([a-z]\w*(?:\.[a-z\d]\w*|\[\d+\])*)=(.*)$/is.exec(assignment);
  if (!match) {
    throw new InputError(
      `--set must be PATH=VALUE, as in receiver.maskDeg=5; got ${quote(assignment)}`,
    );
  }
  const keys = match[1].replaceAll(']', '').split(/[.[]/);
  const lastKey = keys[keys.length - 1];

  let container = scenario;
  for (const [depth, key] of keys.entries()) {
    const isLast = depth === keys.length - 1;
    const mayAdd = isLast && (!Array.isArray(container) || key === String(container.length));
    const isOwn = Object.keys(container).includes(key);
    if (!isOwn && !mayAdd) throw missingField(container, keys.slice(0, depth), key);
    if (isLast) break;

    const child = container[key];
    if (typeof child !== 'object' || child === null) {
      throw new InputError(`--set: ${keys.slice(0, depth + 1).join('.')} has no fields`);
    }
    container = child as Container;
  }
  const text = match[2];
  container[lastKey] = typeof container[lastKey] === 'string' ? text : parseValue(text);
}

function parseValue(text: string): unknown {
  checkNesting(text, 'the value of --set');
  try {
    return JSON.parse(text);
  } catch {
    return numberOrText(text);
  }
}

function missingField(container: Container, path: string[], key: string): InputError {
  const owner = path.length > 0 ? path.join('.') : 'a scenario';
  const accepted = Array.isArray(container)
    ? `it has ${container.length} items, numbered from 0`
    : `its fields are ${Object.keys(container).join(', ')}`;
  return new InputError(`--set: ${owner} has no field ${quote(key)}; ${accepted}`);
}

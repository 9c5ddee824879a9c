import type { ScenarioInfo } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import newYorkChicago from '../../../resources/scenarios/new-york-chicago.json';

export const DEFAULT_SCENARIO = 'new-york-chicago';

const BUILT_IN = new Map([[DEFAULT_SCENARIO, newYorkChicago]]);
export const BUILT_IN_NAMES = [...BUILT_IN.keys()].join(', ');

export function scenarioCatalog(): ScenarioInfo[] {
  return [...BUILT_IN].map(([name, { name: title, description }]) => ({
    name,
    title,
    description,
  }));
}

export function builtInScenario(name: string = DEFAULT_SCENARIO): Scenario {
  const data = BUILT_IN.get(name);
  if (!data) throw new InputError(`scenario must be one of ${BUILT_IN_NAMES}; got ${quote(name)}`);
  return scenarioSchema.parse(data);
}

export function isBuiltInScenario(name: string): boolean {
  return BUILT_IN.has(name);
}

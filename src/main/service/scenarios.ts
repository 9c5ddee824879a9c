import type { ScenarioInfo } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import newYorkChicago from '../../../resources/scenarios/new-york-chicago.json';
import variations from '../../../resources/scenarios/variations.json';

export const DEFAULT_SCENARIO = 'new-york-chicago';

/** A variation gives only the fields in which it differs from the study's flight. */
const BUILT_IN = new Map(
  Object.entries({ [DEFAULT_SCENARIO]: {}, ...variations }).map(([name, fields]) => [
    name,
    { ...newYorkChicago, ...fields },
  ]),
);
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

import { readFileSync, statSync } from 'node:fs';
import type { ScenarioInfo } from '@shared/api';
import { InputError, messageOf, quote } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import newYorkChicago from '../../../resources/scenarios/new-york-chicago.json';
import { readScenario } from '../formats/scenarioFile';

export const DEFAULT_SCENARIO = 'new-york-chicago';

const BUILT_IN = new Map([[DEFAULT_SCENARIO, newYorkChicago]]);
const BUILT_IN_NAMES = [...BUILT_IN.keys()].join(', ');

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

/** A built-in scenario or a file. For the command line only: the page never names a file. */
export function loadScenario(nameOrPath: string): Scenario {
  if (BUILT_IN.has(nameOrPath)) return builtInScenario(nameOrPath);
  return readScenario(readScenarioBytes(nameOrPath), nameOrPath);
}

function readScenarioBytes(path: string): Uint8Array {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) {
      throw new InputError(
        `scenario must be a file or one of ${BUILT_IN_NAMES}; ${JSON.stringify(path)} is neither`,
      );
    }
    if (stats.size > LIMITS.scenarioFileBytes) {
      throw new InputError(`${path} is over the ${LIMITS.scenarioFileBytes} bytes of a scenario`);
    }
    return readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot read the scenario: ${messageOf(error)}`);
  }
}

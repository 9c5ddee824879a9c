import { describeFields, type FieldInfo } from '@shared/fields';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import type { ScenarioWarning } from '@shared/scenario/warnings';
import { outageProblem } from '../fields/conditions';
import type { TypedNumber } from '../ui/NumberInput';

const FIELDS = describeFields(scenarioSchema);

/** The declared numbers directly under a path, in which N stands for a list's index. */
export function fieldsUnder(parent: string): FieldInfo[] {
  return FIELDS.filter(({ path }) => path.split('.').slice(0, -1).join('.') === parent);
}

/** The parts of a scenario that are nothing but numbers. */
export const NUMBER_GROUPS = Object.keys(scenarioSchema.shape).filter((key) =>
  fieldsUnder(key).some(({ path }) => !path.endsWith('.N')),
);

/** "satelliteClocks" reads "Satellite clocks", and "heightM" reads "Height". */
export function titleOf(key: string): string {
  const words = key.replace(/(Deg|Mps|Nsps|M|S)$/, '').replace(/[A-Z]/g, ' $&');
  return words[0].toUpperCase() + words.slice(1).toLowerCase();
}

type Container = Record<string, unknown>;

/** Copies only what is on the way to the value, as a recorded track is long. */
function replaced(container: unknown, keys: string[], value: unknown): unknown {
  if (keys.length === 0) return value;
  const [key, ...rest] = keys;
  const copy = Array.isArray(container) ? container.slice() : { ...(container as Container) };
  return Object.assign(copy, { [key]: replaced((container as Container)[key], rest, value) });
}

/** A scenario as it is being typed, so any value may be wrong. A change makes a new one. */
export class Draft {
  /** Undefined while there are problems. */
  readonly scenario: Scenario | undefined;
  /** By dotted path. */
  readonly problems: ReadonlyMap<string, string>;

  constructor(readonly data: object) {
    const { data: scenario, error } = scenarioSchema.safeParse(data);
    const problems = new Map(error?.issues.map(({ path, message }) => [path.join('.'), message]));
    // The schema lets an unknown satellite be left out, but a run does not.
    const outage = scenario && outageProblem(scenario.sky, scenario.satellitesOut.join());
    if (outage) problems.set('satellitesOut', outage);
    this.scenario = outage ? undefined : scenario;
    this.problems = problems;
  }

  cell(path: string): TypedNumber {
    return this.at(path) as TypedNumber;
  }

  part(key: keyof Scenario): unknown {
    return this.at(key);
  }

  has(path: string): boolean {
    return this.at(path) !== undefined;
  }

  list<Item>(path: string): Item[] {
    return this.at(path) as Item[];
  }

  with(path: string, value: unknown): Draft {
    return new Draft(replaced(this.data, path.split('.'), value) as object);
  }

  hasProblemUnder(key: string): boolean {
    return [...this.problems.keys()].some((path) => path.split('.')[0] === key);
  }

  private at(path: string): unknown {
    return path
      .split('.')
      .reduce<unknown>((container, key) => (container as Container)[key], this.data);
  }
}

export interface DraftProps {
  draft: Draft;
  warnings: ScenarioWarning[];
  onChange: (draft: Draft) => void;
}

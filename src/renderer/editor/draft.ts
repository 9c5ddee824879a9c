import { describeFields, type FieldInfo } from '@shared/fields';
import { isSameData } from '@shared/sameData';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import type { ScenarioWarning } from '@shared/scenario/warnings';
import { outageProblem } from '../fields/conditions';
import type { TypedNumber } from '../ui/NumberInput';

const FIELDS = describeFields(scenarioSchema);

/** Lists the schema's numbers directly under a path, in which N stands for a list's index. */
export function fieldsUnder(parent: string): FieldInfo[] {
  return FIELDS.filter(({ path }) => path.split('.').slice(0, -1).join('.') === parent);
}

/** These parts of a scenario hold nothing but numbers, so their forms are made from the schema. */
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

/** A draft is a scenario as it is being typed, so any value may be wrong. It is immutable. */
export class Draft {
  /** It is undefined while there are problems. */
  readonly scenario: Scenario | undefined;
  /** Each message is keyed by the dotted path of its field. */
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

/** A change to one of these fields leaves the scenario's description true. */
const INCIDENTAL = ['name', 'description', 'seed', 'untilS', 'filters'];

const FLIGHT_KEYS = scenarioSchema.keyof().options.filter((key) => !INCIDENTAL.includes(key));

function isFlightOf(draft: Draft, builtIn: Scenario): boolean {
  return FLIGHT_KEYS.every((key) => isSameData(draft.part(key), builtIn[key]));
}

function textsOf({ name, description }: Scenario, isEdited: boolean): Record<string, string> {
  if (!isEdited) return { name, description };
  return { name: `${name}, edited`, description: `Based on “${name}”.` };
}

/**
 * A built-in scenario's name and description are not true of an edited flight. They are replaced when a
 * change makes the flight differ, and return if it is undone. What the user has written stays.
 */
export function relabelled(before: Draft, after: Draft, builtIns: Scenario[]): Draft {
  let draft = after;
  for (const builtIn of builtIns) {
    const isEdited = !isFlightOf(after, builtIn);
    const wasEdited = !isFlightOf(before, builtIn);
    if (isEdited === wasEdited) continue;
    const [stale, fresh] = [textsOf(builtIn, wasEdited), textsOf(builtIn, isEdited)];
    for (const key of ['name', 'description']) {
      if (draft.cell(key) === stale[key]) draft = draft.with(key, fresh[key]);
    }
  }
  return draft;
}

/** A scenario may have been changed before it reaches the editor, as by the choice of a sky. */
export function draftOf(scenario: Scenario, builtIns: Scenario[]): Draft {
  const draft = new Draft(scenario);
  const origin = builtIns.find(({ description }) => description === scenario.description);
  return origin ? relabelled(new Draft(origin), draft, [origin]) : draft;
}

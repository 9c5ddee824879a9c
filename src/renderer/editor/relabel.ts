import { isSameData } from '@shared/sameData';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import { Draft } from './draft';

/** With another seed, or cut short, it is still the flight that its description is of. */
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
 * A built-in scenario's name and description are not true of an edited flight. They give way when a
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

import { InputError, quote } from '../errors';
import { LIMITS } from '../limits';
import { numberOrText } from '../numbers';
import type { SweepAxis } from './experiment';

export function isScenarioAxis({ name }: SweepAxis): boolean {
  return ['sky', 'untilS'].includes(name) || /[.[]/.test(name);
}

/** Reads one or two of NAME=A,B,C. The values are checked later, by the filter or the scenario. */
export function parseAxes(texts: readonly string[]): SweepAxis[] {
  if (texts.length < 1 || texts.length > 2) {
    throw new InputError(`a sweep varies one or two parameters; got ${texts.length}`);
  }
  const axes = texts.map(parseAxis);
  if (axes[0].name === axes.at(1)?.name) {
    throw new InputError(`a sweep varies ${axes[0].name} twice; give all its values at once`);
  }
  return axes;
}

function parseAxis(text: string): SweepAxis {
  const match = /^ *([a-z][\w.[\]]*) *=([^=]*)$/i.exec(text);
  const items = match?.[2].split(',').map((item) => item.trim()) ?? [];
  if (!match || items.includes('') || items.length > LIMITS.sweepValues) {
    throw new InputError(
      `a varied parameter must be NAME=A,B,C with 1 to ${LIMITS.sweepValues} values, ` +
        `as in qa=0.1,1,10; got ${quote(text)}`,
    );
  }
  const name = match[1];
  const values = items.map(numberOrText);
  const repeated = values.find((value, i) => values.indexOf(value) !== i);
  if (repeated !== undefined) throw new InputError(`${name} is given ${quote(repeated)} twice`);
  return { name, values };
}

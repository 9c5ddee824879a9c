import { InputError, quote } from '@shared/errors';
import { checkNesting } from '@shared/nesting';
import { numberOrText } from '@shared/numbers';

type Container = Record<string, unknown>;

/** Applies one `PATH=VALUE` to a scenario's data. The scenario's schema judges the result. */
export function setField(scenario: Container, assignment: string): void {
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

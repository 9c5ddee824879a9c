import { InputError, messageOf } from '@shared/errors';
import { checkNesting } from '@shared/text';

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Gives the items of a list, and none for any other value. */
export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Gives a number or a string as text, and "" for any other value. */
export function scalarText(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

/**
 * Gives the first of `names` that the object has, in any letter case. `names` must be in lower
 * case.
 */
export function memberOf(object: unknown, ...names: string[]): unknown {
  if (!isJsonObject(object)) return undefined;
  const keys = Object.keys(object);
  for (const name of names) {
    const key = keys.find((each) => each.toLowerCase() === name);
    if (key !== undefined && object[key] !== null) return object[key];
  }
  return undefined;
}

export function parseJson(text: string, fileName: string): unknown {
  checkNesting(text, fileName);
  try {
    return JSON.parse(text);
  } catch (error) {
    const line = /\(line (\d+)/.exec(messageOf(error))?.[1];
    throw new InputError(
      `${fileName}${line ? `, line ${line}` : ''}: not valid JSON; it may be cut off or damaged`,
    );
  }
}

export function isJson(head: string): boolean {
  return /^\s*(?:\{|\/[/*]|\[\s*[{[\]])/.test(head);
}

/** Writes JSON as the commands print it: indented, with a column as a list and NaN as null. */
export function jsonText(result: unknown): string {
  return JSON.stringify(result, columnsAsArrays, 2);
}

function columnsAsArrays(_key: string, value: unknown): unknown {
  return value instanceof Float64Array ? [...value] : value;
}

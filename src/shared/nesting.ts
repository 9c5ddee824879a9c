import { InputError } from './errors';
import { LIMITS } from './limits';

/**
 * Refuses JSON that is nested so deeply that a recursive reader would overflow its stack. Brackets
 * in strings and comments do not count.
 */
export function checkNesting(json: string, subject: string): void {
  let depth = 0;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = endOfString(json, at);
    else if (character === '/') at = endOfComment(json, at);
    else if (character === ']' || character === '}') depth = Math.max(0, depth - 1);
    else if ((character === '[' || character === '{') && ++depth > LIMITS.nesting) {
      throw new InputError(`${subject} is nested over ${LIMITS.nesting} deep`);
    }
  }
}

/** A string that is never closed ends with its line. */
function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"' && json[at] !== '\n') at += json[at] === '\\' ? 2 : 1;
  return at;
}

function endOfComment(json: string, start: number): number {
  const isBlock = json[start + 1] === '*';
  if (!isBlock && json[start + 1] !== '/') return start;
  const ending = isBlock ? /\*\//g : /[\r\n]/g;
  ending.lastIndex = start + 2;
  return ending.test(json) ? ending.lastIndex - 1 : json.length;
}

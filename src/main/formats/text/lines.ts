import { counted } from '@shared/format';

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];
const LONGEST_INDENT = 100;

/**
 * Each line with its number from 1, whichever way lines end. Those that hold only blank space, control
 * characters and the characters of `padding` are only counted, so that millions of them cost little.
 */
export function* linesOf(text: string, padding = ''): Generator<[line: string, number: number]> {
  const isPadding = new Uint8Array(128).fill(1, 0, SPACE + 1);
  for (const character of padding) isPadding[character.charCodeAt(0)] = 1;
  const lineEnd = /[\r\n]/g;
  const place = { start: 0, number: 1 };
  let at = passPadding(text, 0, isPadding, place);
  while (at < text.length) {
    lineEnd.lastIndex = at;
    const end = lineEnd.test(text) ? lineEnd.lastIndex - 1 : text.length;
    yield [text.slice(place.start, end), place.number];
    at = passPadding(text, end, isPadding, place);
  }
}

/** Gives the index of the next other character, and moves `place` to its line. */
function passPadding(
  text: string,
  from: number,
  isPadding: Uint8Array,
  place: { start: number; number: number },
): number {
  let { start, number } = place;
  let returns = 0;
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= isPadding.length || isPadding[code] === 0) break;
    if (code === LINE_FEED || code === RETURN) {
      // A line feed ends the same line as up to two returns before it.
      number += code === RETURN ? 1 : 1 - Math.min(returns, 2);
      start = at + 1;
    }
    returns = code === RETURN ? returns + 1 : 0;
  }
  place.start = start;
  place.number = number;
  return at;
}

/** The start of a text, from its first line that is not blank. Empty if it has none. */
export function headOf(text: string, length: number): string {
  const first = text.search(/[^\s\0]/);
  if (first < 0) return '';
  const before = text.slice(Math.max(0, first - LONGEST_INDENT), first);
  const indent = /[^\r\n]*$/.exec(before)?.[0] ?? '';
  return indent + text.slice(first, first + length);
}

/** Counts what a reader passes over, to say so in one warning for each cause. */
export class Skips {
  private readonly causes = new Map<string, { count: number; firstLine?: number }>();

  /** `cause` completes "Passed over 3 records with". */
  add(cause: string, line?: number): void {
    const known = this.causes.get(cause);
    if (known) known.count++;
    else this.causes.set(cause, { count: 1, firstLine: line });
  }

  get warnings(): string[] {
    return [...this.causes].map(([cause, { count, firstLine }]) => {
      const place =
        firstLine === undefined ? '' : `, ${count > 1 ? 'first ' : ''}at line ${firstLine}`;
      return `Passed over ${counted(count, 'record')} with ${cause}${place}.`;
    });
  }
}

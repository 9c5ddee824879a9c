import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import { LIMITS } from '@shared/limits';

const LINE_FEED = 10;
const RETURN = 13;
const MAX_INDENT = 100;

/**
 * Yields each line with its number from 1, whatever the line endings. A line that has only blank
 * space, control characters and the characters of `padding` is counted but not yielded, so that
 * millions of them cost little.
 */
export function* linesOf(text: string, padding = ''): Generator<[line: string, number: number]> {
  const content = new RegExp(`[^\\0- ${padding}]`, 'g');
  const lineEnd = /[\r\n]/g;
  let number = 1;
  let end = 0;
  for (let filledLines = 1; content.test(text); filledLines++) {
    if (filledLines > LIMITS.textLines) {
      throw new InputError(
        `the file has more than the limit of ${LIMITS.textLines} lines; split it or thin it`,
      );
    }
    const gap = text.slice(end, content.lastIndex - 1);
    const start = end + 1 + Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r'));
    number += lineEndsIn(gap);
    lineEnd.lastIndex = content.lastIndex;
    end = lineEnd.test(text) ? lineEnd.lastIndex - 1 : text.length;
    yield [text.slice(start, end), number];
    content.lastIndex = end;
  }
}

/** Counts line endings. A line feed and up to two carriage returns before it are one ending. */
export function lineEndsIn(text: string): number {
  let count = 0;
  let returns = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === RETURN) {
      count++;
      returns++;
      continue;
    }
    if (code === LINE_FEED) count += 1 - Math.min(returns, 2);
    returns = 0;
  }
  return count;
}

/** Gives the start of a text from its first line that is not blank, or "" if it has no such line. */
export function headOf(text: string, length: number): string {
  const first = text.search(/[^\0- ]/);
  if (first < 0) return '';
  const before = text.slice(Math.max(0, first - MAX_INDENT), first);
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

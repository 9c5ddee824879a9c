import { counted } from '@shared/format';

/** Each line with its number from 1, whichever way lines end. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  const lineEnd = /\r{0,2}\n|\r/g;
  let start = 0;
  for (let number = 1; start < text.length; number++) {
    const match = lineEnd.exec(text);
    yield [text.slice(start, match?.index), number];
    start = match ? lineEnd.lastIndex : text.length;
  }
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

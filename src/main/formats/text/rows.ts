import Papa from 'papaparse';
import { linesOf } from './lines';

/**
 * These are tried in order, and the comma comes late as it may be a decimal mark. A space stands
 * for any blank space.
 */
export const DELIMITERS = ['\t', ';', '|', ',', ' '];

export interface Row {
  cells: string[];
  line: number;
}

/**
 * A quoted cell may hold line breaks, but a quote that stays open for more lines than this is a
 * mistake.
 */
const MAX_LINES_IN_ROW = 20;
/** A program that quotes every cell writes an empty row in this form. */
const EMPTY_CELLS = /^""(?:[,;\t|]""){0,2000}$/;

/** Gives each row that is not blank, with its cells trimmed, until `visit` returns false. */
export function eachRow(text: string, delimiter: string, visit: (row: Row) => boolean): void {
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  const split = (record: string): string[] => {
    if (delimiter === ' ') return record.trim().split(/\s+/);
    if (!record.includes('"')) return record.split(delimiter);
    const { data } = parser.parse(record, 0, false) as Papa.ParseResult<string[]>;
    return data[0];
  };
  for (const [record, line] of recordsOf(text, delimiter)) {
    const cells = split(record).map((cell) => cell.trim());
    if (cells.some(Boolean) && !visit({ cells, line })) return;
  }
}

/** Yields the lines, and joins those between which a quoted cell goes on. */
function* recordsOf(text: string, delimiter: string): Generator<[record: string, line: number]> {
  const held: [string, number][] = [];
  for (const entry of linesOf(text, delimiter)) {
    const [line] = entry;
    if (held.length === 0 && EMPTY_CELLS.test(line)) continue;
    const quotes = line.includes('"') ? line.split('"') : [line];
    const isOdd = quotes.length % 2 === 0;
    const opens = isOdd && /^$|[,;\t|]$/.test(quotes[quotes.length - 2]);
    if (held.length > 0 && isOdd && /^\s*(?:[,;\t|]|$)/.test(quotes[1].slice(0, 20))) {
      const [[, first]] = held;
      yield [[...held.splice(0), entry].map(([each]) => each).join(' '), first];
    } else if (held.length > 0 || opens) {
      if (held.push(entry) > MAX_LINES_IN_ROW) yield* held.splice(0);
    } else {
      yield entry;
    }
  }
  yield* held;
}

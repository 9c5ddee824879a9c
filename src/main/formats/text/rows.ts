import Papa from 'papaparse';
import { linesOf } from './lines';

/** A comma may be a decimal mark, so it comes after the others. A space stands for any blank space. */
export const DELIMITERS = ['\t', ';', '|', ',', ' '];

export interface Row {
  cells: string[];
  line: number;
}

/** A quoted cell may hold line breaks, but a quote that stays open for longer is a slip. */
const MAX_LINES_IN_ROW = 20;
/** An empty row, from a program that quotes every cell. */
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

/** Lines, joined where a cell's quotes open on one and close on a later one. */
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

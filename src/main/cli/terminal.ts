/** Tables, progress and warnings, as text for a terminal. */
import type { Supervision } from '../jobs/task';

const ERASE_LINE = '\r\x1b[K';
const MAX_TABLE_WIDTH = 100;
const COLUMN_GAP = '  ';

/** Aligns rows of cells in columns. */
export function formatTable(
  rows: string[][],
  isRightAligned: (column: number) => boolean = () => false,
): string {
  const widths = columnWidths(rows);
  const pad = (cell: string, column: number): string =>
    isRightAligned(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join(COLUMN_GAP).trimEnd()).join('\n');
}

/**
 * Aligns a column of labels and columns of figures. The columns that do not fit in a terminal's width
 * go into further tables, each with the labels again.
 */
export function formatFigures(rows: string[][]): string {
  const [labelWidth, ...widths] = columnWidths(rows);
  const tables: number[][] = [];
  let tableWidth = Infinity;
  widths.forEach((width, i) => {
    if (tableWidth + COLUMN_GAP.length + width > MAX_TABLE_WIDTH) {
      tables.push([0]);
      tableWidth = labelWidth;
    }
    tables[tables.length - 1].push(i + 1);
    tableWidth += COLUMN_GAP.length + width;
  });
  return tables
    .map((columns) => rows.map((row) => columns.map((column) => row[column])))
    .map((table) => formatTable(table, (column) => column > 0))
    .join('\n\n');
}

function columnWidths(rows: string[][]): number[] {
  return rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** Shows the work's progress on one line of a terminal, and clears it afterwards. */
export async function withProgress<Result>(
  work: (supervision: Supervision) => Promise<Result>,
): Promise<Result> {
  try {
    return await work({
      onProgress: ({ fraction, stage }) => showStatus(`${Math.round(100 * fraction)} % ${stage}`),
      onWait(message) {
        showStatus('');
        warn(message);
      },
    });
  } finally {
    showStatus('');
  }
}

function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + text);
}

export function warn(message: string): void {
  console.error(`pelorus: warning: ${message}`);
}

/**
 * Reads Excel workbooks (.xlsx, ECMA-376). Each sheet becomes text, to be read as any other table
 * is.
 */
import { zipSync } from 'fflate';
import { InputError } from '@shared/errors';
import { LIMITS, tooLarge } from '@shared/limits';
import { decodeLoosely, tidyName } from '@shared/text';
import { isoTime } from '@shared/time/utc';
import { unpackWorkbook, WORKBOOK_PART, type NamedBytes } from './unpack';

/** A spreadsheet counts days from one of these two dates, and the workbook says which. */
export const SERIAL_START_MS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** A time with no date is a count of days so small that it falls before this. */
const FIRST_DATE_MS = Date.UTC(1905, 0, 1);
/** An empty row takes the memory of about this many cells. */
const EMPTY_ROW_CELLS = 5;

const USES_1904 = /\bdate1904=["'](?:1|true)["']/;
const ISO_CELL_TYPE = / t=["']d["']/g;
/** This matches a cell that has content, and captures its column and its row. */
const FILLED_CELL = /<(?:\w{1,9}:)?c (?:[^<>]{0,200}? )?r=["']([A-Z]+)(\d+)["'][^<>/]*>/g;
const ROW = /<(?:\w{1,9}:)?row (?:[^<>]{0,200}? )?r=["'](\d+)/g;

export interface Workbook {
  /** In a sheet's text, tabs separate the cells, and each row is on the line of its own number. */
  sheets: { name: string; text: string }[];
  serialStartMs: number;
}

/** The result is undefined if the file is not a workbook. */
export async function readWorkbook(file: NamedBytes): Promise<Workbook | undefined> {
  const { fileName } = file;
  // The parts are unpacked here, as the library would unpack them without a limit on their size.
  const parts = unpackWorkbook(file);
  if (!parts) return undefined;
  const texts = new Map(parts.map((part) => [part.fileName, decodeLoosely(part.bytes)]));
  const cells = [...texts.values()].reduce((sum, xml) => sum + cellsSpanned(xml), 0);
  if (cells > LIMITS.workbookCells) {
    throw new InputError(
      `${fileName} spans over the limit of ${LIMITS.workbookCells} cells; delete stray rows and columns, or save it as CSV`,
    );
  }

  const contents = [...texts].map(([name, xml]) => [name, Buffer.from(forLibrary(xml))] as const);
  const zip = zipSync(Object.fromEntries(contents), { level: 0 });
  const { default: readExcelFile } = await import('read-excel-file/universal');
  // A sheet that is a chart has no data.
  const sheets: { sheet: string; data?: unknown[][] }[] = await readExcelFile(zip.buffer).catch(
    () => {
      throw new InputError(
        `${fileName} is a workbook, but damaged or of an unusual form; save it again, or as CSV`,
      );
    },
  );
  const uses1904 = USES_1904.test(texts.get(WORKBOOK_PART) ?? '');
  return {
    sheets: sheets.map(({ sheet, data = [] }) => ({
      name: tidyName(sheet),
      text: textOf(data, fileName),
    })),
    serialStartMs: SERIAL_START_MS[uses1904 ? 1904 : 1900],
  };
}

/**
 * The library knows the 1904 system by "1" but not by LibreOffice's "true". It would read the ISO
 * times of a strict workbook in this computer's zone, so it is given them as text.
 */
function forLibrary(xml: string): string {
  return xml.replace(USES_1904, 'date1904="1"').replace(ISO_CELL_TYPE, ' t="str"');
}

/**
 * The library fills a sheet out to its last row and column, however few of the cells have content.
 */
function cellsSpanned(xml: string): number {
  let [columns, filledRows, rows] = [0, 0, 0];
  for (const [, letters, row] of xml.matchAll(FILLED_CELL)) {
    columns = Math.max(columns, columnNumber(letters));
    filledRows = Math.max(filledRows, Number(row));
  }
  for (const [, row] of xml.matchAll(ROW)) rows = Math.max(rows, Number(row));
  return columns * filledRows + EMPTY_ROW_CELLS * Math.max(rows, filledRows);
}

/** Column A is number 1, and AA is number 27. */
function columnNumber(letters: string): number {
  return Array.from(letters).reduce((number, letter) => 26 * number + parseInt(letter, 36) - 9, 0);
}

function textOf(rows: unknown[][], fileName: string): string {
  let length = 0;
  const lines = rows.map((row) => {
    const cells = row.map(cellText);
    // Every cell may refer to one long shared string, so the text can be far larger than the file.
    length += cells.reduce((sum, cell) => sum + cell.length, 0);
    if (length > LIMITS.dataFileBytes) throw tooLarge(fileName, 'unpacks to');
    return `${cells.join('\t')}\n`;
  });
  return lines.join('');
}

function cellText(value: unknown): string {
  if (value instanceof Date) return stampText(value.getTime());
  if (typeof value === 'string') return value.replace(/[\t\r\n]/g, ' ');
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

/** A workbook's times have no time zone, so the text names none. */
function stampText(flooredMs: number): string {
  if (Number.isNaN(flooredMs)) return '';
  // The library rounds a count of days down, which leaves half of all round times 1 ms short.
  const ms = (flooredMs + 1) % 10 === 0 ? flooredMs + 1 : flooredMs;
  const [date, time] = isoTime(ms).slice(0, -1).split('T');
  return ms < FIRST_DATE_MS ? time : `${date} ${time}`;
}

/** Small Excel workbooks, written by ECMA-376 with no library. */
import { strToU8, zipSync } from 'fflate';

/** A number that is shown by a built-in format: 14 for a date, 21 for a time, 22 for both. */
interface Formatted {
  value: number;
  format: 14 | 21 | 22;
}

export type Cell = string | number | Formatted | undefined;

const FORMATS = [0, 14, 21, 22];
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cellXml(cell: Cell, address: string, strings: string[]): string {
  if (cell === undefined) return '';
  if (typeof cell === 'string') {
    return `<c r="${address}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  }
  const { value, format } = typeof cell === 'number' ? { value: cell, format: 0 } : cell;
  return `<c r="${address}" s="${FORMATS.indexOf(format)}"><v>${value}</v></c>`;
}

export function workbookParts(sheets: Record<string, Cell[][]>, settings = '') {
  const strings: string[] = [];
  const parts: Record<string, string> = { '[Content_Types].xml': '<Types/>' };
  Object.values(sheets).forEach((rows, sheet) => {
    const xml = rows.map((cells, row) => {
      const address = (column: number) => String.fromCharCode(65 + column) + String(row + 1);
      const content = cells.map((cell, column) => cellXml(cell, address(column), strings));
      return `<row r="${row + 1}">${content.join('')}</row>`;
    });
    parts[`xl/worksheets/sheet${sheet}.xml`] =
      `<worksheet><sheetData>${xml.join('')}</sheetData></worksheet>`;
  });
  const each = (write: (name: string, i: number) => string) =>
    Object.keys(sheets).map(write).join('');
  const list = each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`);
  const links = each(
    (_, i) =>
      `<Relationship Id="s${i}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
  );
  const styles = FORMATS.map((format) => `<xf numFmtId="${format}"/>`).join('');
  return {
    ...parts,
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}"><workbookPr ${settings}/><sheets>${list}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links}</Relationships>`,
    'xl/styles.xml': `<styleSheet><cellXfs>${styles}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  };
}

export function zipOf(parts: Record<string, string>): Uint8Array {
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );
}

export const workbook = (sheets: Record<string, Cell[][]>, settings = '') =>
  zipOf(workbookParts(sheets, settings));

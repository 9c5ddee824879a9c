import { InputError, quote } from '@shared/errors';
import { listed } from '@shared/format';
import { linesOf } from '../../text/lines';
import type { Workbook } from '../../workbook';
import type { ReadContext, ReadTracks } from '../context';
import { rolesOf } from './headings';
import { findLayout } from './layout';
import { readTable } from './readTable';

const MAX_LISTED = 10;

type Sheet = Workbook['sheets'][number];

/**
 * Reads the sheet that `--sheet` names, or else the longest one that has latitudes and longitudes.
 */
export function readSheet({ sheets, serialStartMs }: Workbook, context: ReadContext): ReadTracks {
  const { fileName, options, reading } = context;
  const sheet =
    options.sheet === undefined
      ? likeliestSheet(sheets, context)
      : askedSheet(sheets, options.sheet, fileName);
  reading.sheets = sheets.map(({ name }) => name);
  reading.sheet = sheet.name;
  if (!findLayout(sheet.text, options.columns)) {
    throw new InputError(
      `the sheet ${quote(sheet.name)} of ${fileName} holds no table of positions`,
    );
  }
  context.serialStartMs = serialStartMs;
  const { format, tracks } = readTable(sheet.text, context);
  return { format: format.replace('CSV', 'XLSX'), tracks };
}

function likeliestSheet(sheets: Sheet[], context: ReadContext): Sheet {
  const { columns } = context.options;
  const tables = sheets.flatMap((sheet) => {
    const layout = findLayout(sheet.text, columns);
    if (!layout) return [];
    const { lat, lon } = rolesOf(layout.headings, columns);
    return { sheet, hasPositions: lat !== undefined && lon !== undefined };
  });
  if (tables.length === 0) {
    throw new InputError(
      `${context.fileName} is a workbook, but no sheet of it holds a table of positions`,
    );
  }
  const withPositions = tables.filter(({ hasPositions }) => hasPositions);
  const [best, ...others] = (withPositions.length > 0 ? withPositions : tables)
    .map(({ sheet }) => ({ sheet, rows: filledRows(sheet.text) }))
    .sort((a, b) => b.rows - a.rows)
    .map(({ sheet }) => sheet);
  if (others.length > 0) {
    const assumed = `${others.length + 1} sheets may hold a track, and the longest, ${quote(best.name)}, was read.`;
    context.assume('sheet', assumed, namesOf(others));
  }
  return best;
}

function filledRows(text: string): number {
  return Array.from(linesOf(text), ([, line]) => line).length;
}

/** Finds a sheet by its name in any letter case, or by its number from 1. */
function askedSheet(sheets: Sheet[], asked: string, fileName: string): Sheet {
  const sheet =
    sheets.find(({ name }) => name.toLowerCase() === asked.toLowerCase()) ??
    sheets.find((_, index) => String(index + 1) === asked);
  if (sheet) return sheet;
  throw new InputError(
    `--sheet must name a sheet of ${fileName}: ${namesOf(sheets)}; got ${quote(asked)}`,
  );
}

function namesOf(sheets: Sheet[]): string {
  const names = sheets.slice(0, MAX_LISTED).map(({ name }) => quote(name));
  return listed(sheets.length > MAX_LISTED ? [...names, 'another'] : names, 'or');
}

/**
 * Finds a table's delimiter and headings among titles, notes and rows of units, and gathers its
 * columns.
 */
import { LIMITS } from '@shared/limits';
import { quantile } from '@shared/numbers';
import { tidyName } from '@shared/text';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { headOf, linesOf } from '../../text/lines';
import { DELIMITERS, eachRow, type Row } from '../../text/rows';
import type { ReadContext } from '../context';
import type { DetailRole } from './details';
import { headingOf, rolesOf, type Column, type Heading, type Role, type Roles } from './headings';

const SAMPLE_ROWS = 200;
const SAMPLE_LENGTH = 500_000;
/** This matches a number, a time or a coordinate, but not a heading such as "E1 RPM". */
const NUMERIC = /^['(NSEW+−-]? ?[.,]?\d[^a-dfg-mo-ruvxy]*$/i;

export interface Layout {
  delimiter: string;
  headings: Heading[];
  /** The sample is the first rows of data. */
  sample: Row[];
}

/** The result is undefined if the text is not a table. */
export function findLayout(text: string, chosen: TrackOptions['columns']): Layout | undefined {
  const head = headOf(text, SAMPLE_LENGTH);
  const [[, firstLine] = ['', 1]] = linesOf(text);
  const candidates = DELIMITERS.map((delimiter) => {
    const rows: Row[] = [];
    eachRow(
      head,
      delimiter,
      ({ cells, line }) => rows.push({ cells, line: firstLine - 1 + line }) < SAMPLE_ROWS,
    );
    return { delimiter, rows: rows.filter(({ cells }) => cells.length <= LIMITS.tableColumns) };
  });

  for (const { delimiter, rows } of candidates) {
    // If there are two rows of names, as Garmin's G3X writes, the one nearer to the data has the
    // headings.
    const namesPosition = ({ cells }: Row): boolean => {
      if (cells.length < 2 || isData(cells)) return false;
      const { lat, lon } = rolesOf(
        cells.map((cell) => headingOf(cell)),
        byName(chosen),
      );
      return lat !== undefined && lon !== undefined;
    };
    const header = rows.findIndex(
      (row, i) => namesPosition(row) && !rows.slice(i + 1, i + 2).some(namesPosition),
    );
    if (header >= 0) return layoutAt(delimiter, rows, header);
  }
  return candidates
    .map(({ delimiter, rows }) => plainLayout(delimiter, rows))
    .find((layout) => layout !== undefined);
}

/** A column's number fits any row, so it cannot tell which row has the headings. */
function byName(chosen: TrackOptions['columns'] = {}): TrackOptions['columns'] {
  return Object.fromEntries(
    Object.entries(chosen).filter(([, name]) => !/^(?:\d+|none)$/i.test(name)),
  );
}

function isData(cells: string[]): boolean {
  return cells.filter((cell) => NUMERIC.test(cell)).length >= 2;
}

function layoutAt(delimiter: string, rows: Row[], header: number): Layout {
  const { cells } = rows[header];
  // A neighbouring row has units or other names, and is no title, if its cell in the latitude's
  // column fits one.
  const { lat } = rolesOf(cells.map((cell) => headingOf(cell)));
  const isBeside = (row: Row): boolean =>
    (lat === undefined || /^$|deg|°|dd|rad|lat/i.test(row.cells.at(lat) ?? '')) &&
    !isData(row.cells) &&
    row.cells.filter(Boolean).length > 1 &&
    Math.abs(row.cells.length - cells.length) <= 1;
  const above = rows.slice(Math.max(0, header - 1), header).filter(isBeside);
  const below = rows.slice(header + 1, header + 2).filter(isBeside);
  const headings = cells.map((cell, column) => {
    const neighbours = [...above, ...below].map((row) => row.cells.at(column) ?? '');
    const text = [cell.replace(/^[#%]/, ''), ...neighbours].map(tidyName).find(Boolean);
    return headingOf(text ?? String(column + 1), neighbours);
  });
  return { delimiter, headings, sample: rows.slice(header + 1 + below.length) };
}

/** Finds a table of numbers whose headings are unknown or missing. */
function plainLayout(delimiter: string, rows: Row[]): Layout | undefined {
  const first = rows.findIndex(({ cells }) => isData(cells));
  if (first < 0) return undefined;
  const { length } = rows[first].cells;
  const body = rows.slice(first);
  const alike = body.filter(({ cells }) => cells.length === length && isData(cells));
  if (alike.length < Math.max(2, 0.8 * body.length)) return undefined;
  if (first > 0 && rows[first - 1].cells.length === length) {
    return layoutAt(delimiter, rows, first - 1);
  }
  const headings = Array.from({ length }, (_, column) => headingOf(String(column + 1)));
  return { delimiter, headings, sample: body };
}

export type Table = Partial<Record<Role | DetailRole, Column>> & {
  lat: Column;
  lon: Column;
  lines: number[];
};

/** Gathers the cells of each column that has a role, from every row of data. */
export function gatherColumns(
  text: string,
  layout: Layout,
  roles: Roles & Record<'lat' | 'lon', number>,
  context: ReadContext,
): Table {
  const { delimiter, headings, sample } = layout;
  const used = Object.entries(roles as Record<string, number | undefined>).flatMap(
    ([role, index]) =>
      index === undefined
        ? []
        : {
            role,
            index,
            heading: headings[index],
            cells: [] as string[],
            hemisphere: hemisphereColumn(layout, role, index),
          },
  );
  const lines: number[] = [];
  const firstLine = sample.at(0)?.line ?? Infinity;
  const usualWidth = quantile(
    Float64Array.from(sample, ({ cells }) => cells.length),
    0.5,
  );
  let isLastShort = false as boolean;

  eachRow(text, delimiter, ({ cells, line }) => {
    if (line < firstLine || isComment(cells, usualWidth)) return true;
    // Files that were joined repeat their headings.
    if (cells[roles.lat] === headings[roles.lat].text) return true;
    if (cells.slice(Math.max(headings.length, usualWidth)).some(Boolean)) {
      context.skips.add('more cells than there are headings', line);
    } else {
      context.checkFixCount(lines.push(line));
      isLastShort = cells.length < usualWidth;
      for (const column of used) {
        const letter = column.hemisphere === undefined ? '' : (cells.at(column.hemisphere) ?? '');
        column.cells.push((cells.at(column.index) ?? '') + letter);
      }
    }
    return true;
  });
  // A logger that loses power stops in the middle of a number.
  const lastColumn = used.find(({ index }) => index === usualWidth - 1)?.cells ?? [];
  if ((isLastShort || hasLostDigits(lastColumn)) && !/[\r\n]$/.test(text.slice(-1))) {
    context.skips.add('its end cut off', lines.pop());
    for (const { cells } of used) cells.pop();
  }
  return { ...Object.fromEntries(used.map((column) => [column.role, column])), lines } as Table;
}

/**
 * A spreadsheet saves a number that is too wide for its column as ######, which starts no comment.
 */
function isComment(cells: string[], usualWidth: number): boolean {
  return cells[0].startsWith('#') && !(cells.length === usualWidth && /^#{3,}$/.test(cells[0]));
}

/**
 * Tells whether the last cell has fewer decimals than the five before it, if those all have as
 * many.
 */
function hasLostDigits(cells: string[]): boolean {
  const [last, ...before] = cells
    .slice(-6)
    .reverse()
    .map((cell) => /[.,](\d*)$/.exec(cell)?.[1].length ?? 0);
  return (
    before.length === 5 && before.every((decimals) => decimals === before[0]) && last < before[0]
  );
}

/** Some loggers give N or S, and E or W, a column of its own after the number. */
function hemisphereColumn({ sample }: Layout, role: string, index: number): number | undefined {
  if (role !== 'lat' && role !== 'lon') return undefined;
  const letter = role === 'lat' ? /^[NS]$/i : /^[EW]$/i;
  const cells = sample.map((row) => row.cells.at(index + 1) ?? '').filter(Boolean);
  return cells.length > 0 && cells.every((cell) => letter.test(cell)) ? index + 1 : undefined;
}

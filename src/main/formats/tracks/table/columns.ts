import { quantile } from '@shared/numbers';
import type { ReadContext } from '../context';
import { eachRow } from '../../text/rows';
import type { Heading, Role, Roles } from './headings';
import type { Layout } from './layout';

export interface Column {
  heading: Heading;
  cells: string[];
}

export type Table = Partial<Record<Role, Column>> & { lat: Column; lon: Column; lines: number[] };

/** The cells of the columns that are used, from every row of data. */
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

/** A spreadsheet saves a number that is too wide for its column as ######, which starts no comment. */
function isComment(cells: string[], usualWidth: number): boolean {
  return cells[0].startsWith('#') && !(cells.length === usualWidth && /^#{3,}$/.test(cells[0]));
}

/** Whether the last cell has fewer decimals than the ones before it, which all have alike. */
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

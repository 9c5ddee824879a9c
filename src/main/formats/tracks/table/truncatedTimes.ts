/**
 * A spreadsheet saves what it shows, so a Unix time comes back as 1.7E+09 or ######, and a time
 * stamp without its seconds. These functions recover what they can.
 */
import { InputError, quote } from '@shared/errors';
import { readStamp } from '@shared/time/stamps';
import type { ReadContext, RawFix } from '../context';
import type { Column } from './headings';
import type { Table } from './layout';

const ROUNDED = /^\d(?:[.,]\d+)?E\+\d+$/i;
/** A Unix time needs this many digits to tell seconds apart. */
const DIGITS_TO_THE_SECOND = 10;

/**
 * If the column of times cannot tell the rows apart, another is used, or else the rows become a
 * route.
 */
export function withUsableTimes(table: Table, context: ReadContext): Table {
  const { time, otherTime } = table;
  if (!time || context.options.columns?.time !== undefined) return table;
  const example = time.cells.find(Boolean) ?? '';
  const subject = `The times under ${quote(time.heading.text)}, such as ${quote(example)},`;
  if (otherTime && isTruncated(time) && !isTruncated(otherTime)) {
    const isDate = readStamp(example)?.date !== undefined;
    context.warnings.push(
      `${subject} do not tell the rows apart, so those under ${quote(otherTime.heading.text)} were used.`,
    );
    return { ...table, time: otherTime, date: table.date ?? (isDate ? time : undefined) };
  }
  if (!isRounded(time)) return table;
  context.warnings.push(
    `${subject} have lost their last digits, as a spreadsheet saves them, so the rows were taken as a route. Use the file as it was before.`,
  );
  return { ...table, time: { ...time, cells: time.cells.map(() => '') } };
}

function isTruncated(column: Column): boolean {
  const filled = column.cells.filter(Boolean);
  return (filled.length > 1 && filled.every((cell) => cell === filled[0])) || isRounded(column);
}

/**
 * Tells whether the times have an exponent, and so few digits that most rows repeat the one before.
 */
function isRounded({ cells }: Column): boolean {
  const repeats = cells.filter((cell, row) => cell === cells[row - 1] && ROUNDED.test(cell));
  const maxDigits = repeats.reduce((max, cell) => Math.max(max, cell.search(/E/i) - 1), 0);
  return (
    repeats.length > 0 && repeats.length >= cells.length / 2 && maxDigits < DIGITS_TO_THE_SECOND
  );
}

const MINUTE_MS = 60_000;

/** If the times have lost their seconds, the rows of each minute are spread evenly over it. */
export function spreadOverMinutes(fixes: RawFix[], context: ReadContext): void {
  if (!fixes.every(({ utcMs }) => utcMs % MINUTE_MS === 0)) return;
  const minutes = [...Map.groupBy(fixes, ({ utcMs }) => utcMs).values()];
  if (minutes.length < 2 || minutes.length > fixes.length / 2) return;
  if (context.isSolution) {
    throw new InputError(
      `the times of ${context.fileName} have lost their seconds, as a spreadsheet saves them; use the file as it was before`,
    );
  }

  const last = minutes.length - 1;
  minutes.forEach((rows, minute) => {
    // The first and the last minute are incomplete, so they take the rate of the minute beside
    // them.
    const beside = minute === 0 ? minutes[1] : minutes[minute - 1];
    const slots =
      minute === 0 || minute === last ? Math.max(rows.length, beside.length) : rows.length;
    const firstSlot = minute === 0 ? slots - rows.length : 0;
    rows.forEach((fix, i) => (fix.utcMs += Math.round((MINUTE_MS * (firstSlot + i)) / slots)));
  });
  context.warnings.push(
    'The times have lost their seconds, so the rows of each minute were spread evenly over it.',
  );
}

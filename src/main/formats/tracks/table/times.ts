/** The times of a table's rows, in UTC. */
import { nearestWithTime, readStamp } from '@shared/time/stamps';
import { fixedOffsetMs, meaningsOf } from '@shared/time/timeZones';
import { DAY_MS } from '@shared/time/utc';
import type { DateOrder } from '@shared/tracks/trackOptions';
import type { ReadContext } from '../context';
import { orderOfDates, TimeReader } from '../timeReader';
import type { Column, Table } from './columns';
import { dateText, readCounts, readGpsWeeks, refined } from './counts';
import type { Dialect } from './dialects';
import { says } from './headings';
import { asStamps, joinedParts } from './stampCells';
import { zoneOf } from './stated';

interface Clues {
  likelyOrder: DateOrder;
  dialect: Dialect | undefined;
}

/** NaN for each row whose time cannot be read, or of a table that has none. */
export function readTimes(
  table: Table,
  { likelyOrder, dialect }: Clues,
  context: ReadContext,
): number[] {
  const { gpsWeek, gpsSeconds, elapsed } = table;
  const main = joinedParts(table) ?? table.time ?? table.date;
  const mayUseWeeks = gpsWeek && gpsSeconds && context.options.columns?.time === undefined;
  if (mayUseWeeks && !main?.cells.some((cell) => cell.includes(':') && readStamp(cell)?.date)) {
    context.isFromGpsTime = true;
    return readGpsWeeks(gpsWeek, gpsSeconds);
  }
  if (!main) return table.lines.map(() => NaN);

  const date = table.date?.heading === main.heading ? undefined : table.date;
  const reader = readerFor(main, date, likelyOrder, context);
  const stamps = asStamps(main, date !== undefined, context);
  if (!stamps) return readCounts({ main, date, dialect }, reader, context);
  const offsets = context.options.timeZone === undefined ? table.offset : undefined;
  const utcMs = readStamps(stamps, date, offsets, reader, context);
  return elapsed && elapsed.heading !== main.heading ? refined(utcMs, elapsed) : utcMs;
}

function readerFor(
  main: Column,
  date: Column | undefined,
  likelyOrder: DateOrder,
  context: ReadContext,
): TimeReader {
  const days = [
    ...new Set(
      (date ?? main).cells.map((cell) => dateText(cell.replace(/[T ]\d\d?:.*/, ''), context)),
    ),
  ];
  const hasDotsOrDashes = days.some((each) => /^\d+[.-]\d+[.-]/.test(each));
  return new TimeReader(context, {
    zone: zoneOf(main.heading),
    ambiguousZone: main.heading.words.find(meaningsOf),
    provenOrder: orderOfDates(days.flatMap((each) => readStamp(each)?.date ?? [])),
    likelyOrder: hasDotsOrDashes ? 'dmy' : likelyOrder,
  });
}

function readStamps(
  stamps: Column,
  dates: Column | undefined,
  offsets: Column | undefined,
  reader: TimeReader,
  context: ReadContext,
): number[] {
  const hasOwnDates = stamps.cells.slice(0, 100).some((cell) => readStamp(cell)?.date);
  const date = hasOwnDates ? undefined : dates;
  const isUtc = zoneOf(stamps.heading) === 'UTC';
  const isDateLocal = date !== undefined && !says(date.heading, 'utc', 'gmt');
  return stamps.cells.map((cell, row) => {
    if (date?.cells[row] === '') return NaN;
    const text = date ? `${dateText(date.cells[row], context)} ${cell}` : cell;
    const offsetMs = fixedOffsetMs(offsets?.cells[row] ?? '');
    if (!isUtc || Number.isNaN(offsetMs)) return reader.read(text, offsetMs);
    const asUtcMs = reader.read(text, 0);
    return isDateLocal ? onLocalDay(asUtcMs, offsetMs) : asUtcMs;
  });
}

/** A time in UTC beside a local date belongs where the local time falls on that date. */
function onLocalDay(asUtcMs: number, offsetMs: number): number {
  const noonMs = DAY_MS * (Math.floor(asUtcMs / DAY_MS) + 0.5);
  return nearestWithTime(asUtcMs + offsetMs, noonMs) - offsetMs;
}

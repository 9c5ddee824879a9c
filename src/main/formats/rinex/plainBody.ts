import type { Cursor } from './cursor';
import { readEpochLine, type EpochLine, type SatelliteRecord } from './epochs';
import type { ObservationHeader } from './observationHeader';

const FIELD_WIDTH = 16;
const VALUE_WIDTH = 14;
const RINEX_2_FIELDS = 5;
const RINEX_2_NAMES = 12;

/** The lines after a header. */
export interface Body {
  /** Takes the line that should head the next epoch or event. */
  takeEpochLine(): string;
  /** As many as there are, which may be fewer than were announced. */
  takeRecords(epochLine: string, epoch: EpochLine): SatelliteRecord[];
}

function valueIn(line: string | undefined, start: number): number {
  // A shorter line has no value there, or one that was cut off.
  return line === undefined || line.length < start + VALUE_WIDTH
    ? NaN
    : Number(line.slice(start, start + VALUE_WIDTH));
}

export function rinex3Body(cursor: Cursor): Body {
  return {
    takeEpochLine: () => cursor.take(),
    takeRecords(_line, { count }) {
      const records: SatelliteRecord[] = [];
      while (records.length < count && !cursor.isDone && !cursor.peek().startsWith('>')) {
        const line = cursor.take();
        if (line !== '')
          records.push([line.slice(0, 3), (column) => valueIn(line, 3 + FIELD_WIDTH * column)]);
      }
      return records;
    },
  };
}

export function rinex2Body(cursor: Cursor, header: ObservationHeader): Body {
  const hasMore = (): boolean => !cursor.isDone && !readEpochLine(cursor.peek(), 2);
  const namesIn = (line: string): string =>
    line.slice(32, 32 + 3 * RINEX_2_NAMES).padEnd(3 * RINEX_2_NAMES);
  return {
    takeEpochLine: () => cursor.take(),
    takeRecords(epochLine, { count }) {
      let names = namesIn(epochLine);
      while (names.length < 3 * count && /^ {32}[A-Z ][ \d]\d/i.test(cursor.peek()))
        names += namesIn(cursor.take());
      const linesEach = Math.ceil(header.types.length / RINEX_2_FIELDS);
      const records: SatelliteRecord[] = [];
      while (records.length < count && hasMore()) {
        const lines: string[] = [];
        while (lines.length < linesEach && hasMore()) lines.push(cursor.take());
        const name = names.slice(3 * records.length, 3 * records.length + 3);
        records.push([
          name,
          (column) =>
            valueIn(
              lines.at(Math.floor(column / RINEX_2_FIELDS)),
              FIELD_WIDTH * (column % RINEX_2_FIELDS),
            ),
        ]);
      }
      return records;
    },
  };
}

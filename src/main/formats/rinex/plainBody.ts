import { NAME_WIDTH, nameAt, systemOf, type Body, type RecordTaker } from './body';
import type { Cursor } from './cursor';
import { readEpochLine, type EpochLine } from './epochs';
import type { ObservationTypes } from './observationTypes';

const FIELD_WIDTH = 16;
const VALUE_WIDTH = 14;
/** A converter that follows its system's locale writes decimal commas. */
const DECIMAL = /^ *[+-]?\d*[.,]?\d* *$/;

const RINEX_2_FIELDS_PER_LINE = 5;
const RINEX_2_NAMES_START = 32;
const RINEX_2_NAMES_WIDTH = 12 * NAME_WIDTH;
const RINEX_2_MORE_NAMES = /^ {32}[A-Z ][ \d]\d/i;

const NO_TAKER: RecordTaker = { addGps: () => undefined, passOver: () => undefined };

function valueIn(line: string, start: number): number | undefined {
  const digits = line.slice(start, start + VALUE_WIDTH);
  if (digits.trim() === '') return undefined;
  // A value ends at its field's last column, so a shorter one was cut off.
  if (digits.length < VALUE_WIDTH || !DECIMAL.test(digits)) return NaN;
  return Number(digits.replace(',', '.'));
}

function plainBody(cursor: Cursor, takeRecords: Body['takeRecords']): Body {
  return {
    strayCause: 'no epoch to belong to',
    takeEpochLine: () => cursor.take(),
    takeRecords,
    skipCycleSlips: (epoch) => takeRecords(epoch, NO_TAKER),
  };
}

/** A record is one line, which starts with its satellite's name. */
export function rinex3Body(cursor: Cursor): Body {
  return plainBody(cursor, ({ count }, taker) => {
    let taken = 0;
    while (taken < count && !cursor.isDone && cursor.initial !== '>') {
      const system = systemOf(cursor.initial);
      if (system === 'G' || system === '\r' || system === '\n') {
        const line = cursor.take();
        if (line.trim() === '') continue;
        taker.addGps(nameAt(line, 0), (column) => valueIn(line, NAME_WIDTH + FIELD_WIDTH * column));
      } else {
        cursor.skip();
        taker.passOver(system);
      }
      taken++;
    }
    return taken;
  });
}

/** The epoch line names the satellites, and each record has as many lines as the types need. */
export function rinex2Body(cursor: Cursor, types: ObservationTypes): Body {
  const hasMore = (): boolean => !cursor.isDone && !readEpochLine(cursor.peek(), 2);

  function takeNames({ text, count }: EpochLine): string {
    let names = namesIn(text);
    while (names.length < NAME_WIDTH * count && RINEX_2_MORE_NAMES.test(cursor.peek())) {
      names += namesIn(cursor.take());
    }
    return names.slice(0, NAME_WIDTH * count).trimEnd();
  }

  function giveRecord(name: string, lines: string[], taker: RecordTaker): void {
    if (systemOf(name) !== 'G') {
      taker.passOver(systemOf(name));
      return;
    }
    taker.addGps(name, (column) => {
      const line = lines.at(Math.floor(column / RINEX_2_FIELDS_PER_LINE)) ?? '';
      return valueIn(line, FIELD_WIDTH * (column % RINEX_2_FIELDS_PER_LINE));
    });
  }

  return plainBody(cursor, (epoch, taker) => {
    const names = takeNames(epoch);
    const linesEach = Math.ceil(types.count / RINEX_2_FIELDS_PER_LINE) || 1;
    const named = Math.ceil(names.length / NAME_WIDTH);
    const lines: string[] = [];
    while (lines.length < named * linesEach && hasMore()) lines.push(cursor.take());
    // Only their order tells whose they are, so one that is missing in mid-file spoils them all.
    if (lines.length < named * linesEach && !cursor.isDone) return 0;
    const taken = Math.ceil(lines.length / linesEach);
    for (let i = 0; i < taken; i++) {
      giveRecord(nameAt(names, i), lines.slice(i * linesEach, (i + 1) * linesEach), taker);
    }
    return taken;
  });
}

/** A receiver's clock offset may follow them. */
function namesIn(line: string): string {
  const names = line.slice(RINEX_2_NAMES_START, RINEX_2_NAMES_START + RINEX_2_NAMES_WIDTH);
  return names.padEnd(RINEX_2_NAMES_WIDTH);
}

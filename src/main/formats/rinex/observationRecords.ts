/**
 * The lines after the header of a RINEX 2, 3 or 4 observation file. Each epoch has an epoch line, and
 * then a record for each satellite, with 16 characters for each observation type of the header:
 *
 *     > 2019 04 06 16 00 30.0000000  0  1
 *     G05  20000001.000          -5.000          41.000          with the types C1C, D1C and S1C
 *
 * A `BodyLayout` finds the records and their values, and an `EpochBuilder` makes `RawObservation`s of
 * them. Only GPS records are read. The others are counted.
 */
import { satelliteId } from '@shared/scenario/sky';
import type { RawObservation } from '../../gnss/observations';
import type { Skips } from '../text/lines';
import type { ObservationTypes, ObservationField } from './observationHeader';
import type { Cursor } from './rinexFile';

/**
 * Flags 0 and 1 mark an epoch. Flags 2 to 5 mark an event that header lines follow, and 6 marks
 * cycle slips.
 */
export const LAST_EPOCH_FLAG = 1;
export const CYCLE_SLIPS_FLAG = 6;

export interface EpochLine {
  text: string;
  dateText: string;
  flag: number;
  /** The number of satellites, or of an event's lines. */
  count: number;
}

// Each captures a date or blanks, a flag and a count. Fortran programs may write a blank for a zero.
const RINEX_2_LINE =
  /^((?: [ \d]\d){5} [ \d]{2}[.,][\d ]{7}| {26}(?= {2}[2-6])) {2}([0-6 ])([ \d]{0,3})/;
const RINEX_3_LINE =
  /^>( *\d+(?: +\d+){4} +\d*[.,]\d*| {20,29}(?= {1,2}[2-6])) +([0-6])([ \d]{0,3})/;

/**
 * Any other line gives undefined. The receiver clock offset after the count is ignored. Whether or not
 * it was applied (RCV CLOCK OFFS APPL), the time and the pseudoranges are by one clock, whose error is
 * solved for.
 */
export function readEpochLine(text: string, version: number): EpochLine | undefined {
  const match = (version === 2 ? RINEX_2_LINE : RINEX_3_LINE).exec(text);
  if (!match) return undefined;
  return { text, dateText: match[1], flag: Number(match[2]), count: Number(match[3]) || 0 };
}

/**
 * Gives a record's value in a column. It is undefined if the field is blank, and NaN if it is
 * damaged.
 */
type ValueAt = (column: number) => number | undefined;

export interface RecordSink {
  addGps(name: string, valueAt: ValueAt): void;
  countOther(system: string): void;
}

/** There are three layouts: RINEX 2, RINEX 3 and 4, and Hatanaka's compact form of either. */
export interface BodyLayout {
  /** The warning's reason for skipping a line that stands where an epoch line should. */
  unexpectedLineCause: string;
  /** Takes the line that should start the next epoch or event. */
  takeEpochLine(): string;
  /** Returns the number of records, which may be smaller than the epoch line announced. */
  takeRecords(epoch: EpochLine, sink: RecordSink): number;
  skipCycleSlips(epoch: EpochLine): void;
}

const NAME_WIDTH = 3;

export function nameAt(names: string, index: number): string {
  return names.slice(NAME_WIDTH * index, NAME_WIDTH * (index + 1));
}

/**
 * Gives the letter of a satellite's constellation. "G 5", " 05" and "G05" all name one GPS
 * satellite.
 */
export function systemOf(name: string): string {
  const letter = name.charAt(0);
  return letter === ' ' || letter === 'g' ? 'G' : letter;
}

const FIELD_WIDTH = 16;
const VALUE_WIDTH = 14;
/** A converter that follows its system's locale writes decimal commas. */
const DECIMAL = /^ *[+-]?\d*[.,]?\d* *$/;

const RINEX_2_FIELDS_PER_LINE = 5;
const RINEX_2_NAMES_START = 32;
const RINEX_2_NAMES_WIDTH = 12 * NAME_WIDTH;
const RINEX_2_MORE_NAMES = /^ {32}[A-Z ][ \d]\d/i;

const DISCARD: RecordSink = { addGps: () => undefined, countOther: () => undefined };

function valueIn(line: string, start: number): number | undefined {
  const digits = line.slice(start, start + VALUE_WIDTH);
  if (digits.trim() === '') return undefined;
  // A value ends at its field's last column, so a shorter one was cut off.
  if (digits.length < VALUE_WIDTH || !DECIMAL.test(digits)) return NaN;
  return Number(digits.replace(',', '.'));
}

function plainLayout(cursor: Cursor, takeRecords: BodyLayout['takeRecords']): BodyLayout {
  return {
    unexpectedLineCause: 'no epoch to belong to',
    takeEpochLine: () => cursor.take(),
    takeRecords,
    skipCycleSlips: (epoch) => takeRecords(epoch, DISCARD),
  };
}

/** A record is one line, which starts with its satellite's name. */
export function rinex3Layout(cursor: Cursor): BodyLayout {
  return plainLayout(cursor, ({ count }, sink) => {
    let taken = 0;
    while (taken < count && !cursor.isDone && cursor.initial !== '>') {
      const system = systemOf(cursor.initial);
      if (system === 'G' || system === '\r' || system === '\n') {
        const line = cursor.take();
        if (line.trim() === '') continue;
        sink.addGps(nameAt(line, 0), (column) => valueIn(line, NAME_WIDTH + FIELD_WIDTH * column));
      } else {
        cursor.skip();
        sink.countOther(system);
      }
      taken++;
    }
    return taken;
  });
}

/** The epoch line names the satellites, and each record has as many lines as the types need. */
export function rinex2Layout(cursor: Cursor, types: ObservationTypes): BodyLayout {
  const hasMore = (): boolean => !cursor.isDone && !readEpochLine(cursor.peek(), 2);

  function takeNames({ text, count }: EpochLine): string {
    let names = namesIn(text);
    while (names.length < NAME_WIDTH * count && RINEX_2_MORE_NAMES.test(cursor.peek())) {
      names += namesIn(cursor.take());
    }
    return names.slice(0, NAME_WIDTH * count).trimEnd();
  }

  function giveRecord(name: string, lines: string[], sink: RecordSink): void {
    if (systemOf(name) !== 'G') {
      sink.countOther(systemOf(name));
      return;
    }
    sink.addGps(name, (column) => {
      const line = lines.at(Math.floor(column / RINEX_2_FIELDS_PER_LINE)) ?? '';
      return valueIn(line, FIELD_WIDTH * (column % RINEX_2_FIELDS_PER_LINE));
    });
  }

  return plainLayout(cursor, (epoch, sink) => {
    const names = takeNames(epoch);
    const linesEach = Math.ceil(types.count / RINEX_2_FIELDS_PER_LINE) || 1;
    const named = Math.ceil(names.length / NAME_WIDTH);
    const lines: string[] = [];
    while (lines.length < named * linesEach && hasMore()) lines.push(cursor.take());
    // Only its order ties a line to its satellite, so one missing line spoils the whole epoch.
    if (lines.length < named * linesEach && !cursor.isDone) return 0;
    const taken = Math.ceil(lines.length / linesEach);
    for (let i = 0; i < taken; i++) {
      giveRecord(nameAt(names, i), lines.slice(i * linesEach, (i + 1) * linesEach), sink);
    }
    return taken;
  });
}

/** Gives the satellites' names on an epoch line, without the clock offset that may follow them. */
function namesIn(line: string): string {
  const names = line.slice(RINEX_2_NAMES_START, RINEX_2_NAMES_START + RINEX_2_NAMES_WIDTH);
  return names.padEnd(RINEX_2_NAMES_WIDTH);
}

/** The ids are made once, because a day has tens of thousands of records. */
const GPS_IDS = Array.from({ length: 100 }, (_, number) => satelliteId('G', number));

/**
 * This is well over the difference between the ranges of a satellite overhead and one on the
 * horizon.
 */
const WIDEST_SPREAD_M = 15_000_000;

/**
 * A receiver clock that is over 67 ms behind makes real pseudoranges negative, but some writers also put
 * a negative number for one that they lack. Such a placeholder is far below the others of its epoch.
 */
function isPlaceholder(pseudorangeM: number, epoch: RawObservation[]): boolean {
  const farAbove = epoch.filter((other) => other.pseudorangeM - pseudorangeM > WIDEST_SPREAD_M);
  // If only one pseudorange is far above it, that one may be the wrong one, so two are required.
  return farAbove.length > 1;
}

/**
 * Turns GPS records into the observations of an epoch, and counts the records of other
 * constellations.
 */
export class EpochBuilder implements RecordSink {
  /** The counts are keyed by the constellation's letter. */
  readonly otherRecords = new Map<string, number>();
  private satellites: RawObservation[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly types: ObservationTypes,
    private readonly skips: Skips,
  ) {}

  countOther(system: string): void {
    this.otherRecords.set(system, (this.otherRecords.get(system) ?? 0) + 1);
  }

  /**
   * Takes the most preferred signal that has a positive pseudorange, or else the one that has any.
   */
  addGps(name: string, valueAt: ValueAt): void {
    const number = Number(name.slice(1));
    if (name.length < 3 || !Number.isInteger(number) || number < 1) {
      this.skips.add('no valid satellite', this.cursor.line);
      return;
    }
    const id = GPS_IDS[number];
    if (this.satellites.some((each) => each.id === id)) {
      this.skips.add('a satellite that their epoch already has', this.cursor.line);
      return;
    }
    let negative: RawObservation | undefined;
    for (const { code, pseudorange, doppler, cn0 } of this.types.signals) {
      const pseudorangeM = this.read(pseudorange, valueAt);
      if (Number.isNaN(pseudorangeM)) continue;
      const dopplerHz = this.read(doppler, valueAt);
      const observation = {
        id,
        code,
        pseudorangeM,
        dopplerHz,
        cn0DbHz: this.read(cn0, valueAt),
      };
      if (pseudorangeM > 0) {
        this.satellites.push(observation);
        return;
      }
      negative ??= observation;
    }
    if (negative) this.satellites.push(negative);
  }

  /** Returns the observations that were added since the last call. */
  takeSatellites(): RawObservation[] {
    const { satellites } = this;
    this.satellites = [];
    return satellites.filter(
      ({ pseudorangeM }) => pseudorangeM > 0 || !isPlaceholder(pseudorangeM, satellites),
    );
  }

  /** RINEX lets a writer put 0 for a missing value, so 0 is read as NaN. */
  private read(column: ObservationField | undefined, valueAt: ValueAt): number {
    if (!column) return NaN;
    const value = valueAt(column.index);
    if (Number.isNaN(value)) this.skips.add('a value that is damaged or cut off', this.cursor.line);
    return value ? value / column.factor : NaN;
  }
}

/**
 * The header of a RINEX observation file: which columns a record has, the time system and the
 * antenna.
 */
import { listed } from '@shared/format';
import { readNumber } from '../text/numbers';
import { isComment } from './rinexFile';

/**
 * It reads the lines of the header, and also those of events that change the header later in the
 * file.
 */
export class ObservationHeader {
  marker = '';
  timeSystem = 'GPS';
  readonly antennaOffsets: string[] = [];
  readonly types = new ObservationTypes();

  /**
   * A label is found by its words, because accented letters and careless writers move it from
   * column 61.
   */
  read(line: string): void {
    if (isComment(line)) return;
    const upper = line.slice(0, 100).toUpperCase();
    if (upper.includes('MARKER NAME')) {
      this.marker ||= line.replace(/MARKER NAME.*/i, '').trim();
    } else if (upper.includes('TIME OF FIRST')) {
      this.timeSystem = /GLO|UTC|BDT/.exec(upper.replace('BDS', 'BDT'))?.[0] ?? 'GPS';
    } else if (upper.includes('ANTENNA:')) {
      const offset = readAntennaOffset(upper);
      if (offset) this.antennaOffsets.push(offset);
    } else if (upper.includes('SCALE FACTOR')) {
      this.types.readScale(upper);
    } else {
      this.types.readList(upper);
    }
  }
}

/**
 * The types of GPS L1 pseudorange in order of preference, each with its signal's code in RINEX 3. The
 * two-letter types are those of RINEX 2, and get the codes that RTKLIB gives them.
 */
const PSEUDORANGE_TYPES = Object.entries({
  C1C: '1C',
  C1: '1C',
  CA: '1C',
  C1W: '1W',
  C1P: '1P',
  P1: '1W',
  C1Y: '1Y',
  C1X: '1X',
  C1L: '1L',
  C1S: '1S',
  CB: '1X',
});

const LIST_LABEL = /TYPES OF OBS|OBS TYPES/;
/** A list of types is also recognised by its layout in RINEX 2 or 3, in case its label is damaged. */
const LIST_LAYOUT = /^(?:[ \d]{6}(?: {4}[A-Z]\w)+|[A-Z ] {2}[ \d]{3}(?: [A-Z]\d[A-Z ])+) *$/;
const LIST_START = /^([A-Z]?) *(\d+)/;
const SCALE_START = /^([A-Z]?) {0,5}(\d+)/;

export interface ObservationField {
  index: number;
  /** The value in the file is divided by this scale factor. */
  factor: number;
}

/** The columns of a record that belong to one signal. */
interface SignalColumns {
  code: string;
  pseudorange: ObservationField;
  doppler: ObservationField | undefined;
  cn0: ObservationField | undefined;
}

/**
 * The header's list of the observation types in a GPS record, and the columns that are read from
 * it.
 */
export class ObservationTypes {
  /**
   * The number of types that the header announces. In RINEX 2, all constellations have the same
   * types.
   */
  count = 0;
  /** They are in order of preference. */
  signals: SignalColumns[] = [];
  private names: string[] = [];
  private isListOfGps = false;
  private readonly factors = new Map<string, number>();
  private commonFactor = 1;
  /**
   * The factor of the last SCALE FACTOR line, if that was for GPS. It applies to continuation lines
   * too.
   */
  private openFactor: number | undefined;

  /** How many of the announced types the list does not name. */
  get missing(): number {
    return this.count - this.names.length;
  }

  /** It ignores a line that is not part of a list of types. */
  readList(line: string): void {
    if (!LIST_LABEL.test(line) && !LIST_LAYOUT.test(line.slice(0, 60))) return;
    const start = LIST_START.exec(line);
    if (start) this.isListOfGps = isGps(start[1]);
    if (!this.isListOfGps) return;
    if (start) [this.count, this.names] = [Number(start[2]), []];
    this.names = [...this.names, ...namesIn(line)].slice(0, this.count);
    this.findSignals();
  }

  /**
   * Reads SYS / SCALE FACTOR, or RINEX 2's OBS SCALE FACTOR. A factor that names no type applies to
   * all.
   */
  readScale(line: string): void {
    const start = SCALE_START.exec(line);
    if (start) this.openFactor = isGps(start[1]) ? Number(start[2]) || 1 : undefined;
    if (this.openFactor === undefined) return;
    const names = namesIn(line);
    for (const name of names) this.factors.set(name, this.openFactor);
    if (start && names.length === 0) {
      this.factors.clear();
      this.commonFactor = this.openFactor;
    }
    this.findSignals();
  }

  private findSignals(): void {
    this.signals = PSEUDORANGE_TYPES.flatMap(([type, code]) => {
      const pseudorange = this.columnOf(type);
      if (!pseudorange) return [];
      const band = type.slice(1);
      return {
        code,
        pseudorange,
        doppler: this.columnOf(`D${band}`),
        cn0: this.columnOf(`S${band}`),
      };
    });
  }

  private columnOf(name: string): ObservationField | undefined {
    const index = this.names.indexOf(name);
    return index < 0 ? undefined : { index, factor: this.factors.get(name) ?? this.commonFactor };
  }
}

function isGps(system: string): boolean {
  return system === '' || system === 'G';
}

/** The names of types are the words between a line's numbers and its label. */
function namesIn(line: string): string[] {
  const words = line.slice(1, 60).replace(/(?:#|SYS|OBS).*/, '');
  return words.replace(/^[ \d]*/, '').match(/\S+/g) ?? [];
}

/** This line gives the antenna's reference point, relative to the marker or to a vehicle's origin. */
const ANTENNA_LABEL = /ANTENNA: *DELTA (H\/E\/N|X\/Y\/Z)/i;
const LOCAL_DIRECTIONS = [
  ['above', 'below'],
  ['east of', 'west of'],
  ['north of', 'south of'],
];
/** A survey of many points may give an antenna height for each, and only so many are listed. */
const MAX_LISTED_OFFSETS = 3;

/**
 * Describes the offset, as in "2 m above the marker". Another line, or an offset of zero, gives
 * undefined.
 */
function readAntennaOffset(line: string): string | undefined {
  const label = ANTENNA_LABEL.exec(line);
  if (!label) return undefined;
  const words = line.slice(0, label.index).trim().split(/\s+/, 3);
  const offsetsM = words.map((word) => readNumber(word) || 0);
  if (offsetsM.every((each) => each === 0)) return undefined;
  if (label[1].toUpperCase() === 'X/Y/Z') {
    return `at (${offsetsM.join(', ')}) m on the vehicle’s axes`;
  }
  const parts = offsetsM.flatMap((offsetM, axis) =>
    offsetM === 0 ? [] : `${Math.abs(offsetM)} m ${LOCAL_DIRECTIONS[axis][offsetM > 0 ? 0 : 1]}`,
  );
  return `${listed(parts, 'and')} the marker`;
}

export function antennaNotes(offsets: string[]): string[] {
  const distinct = [...new Set(offsets)];
  if (distinct.length === 0) return [];
  const rest = distinct.length > MAX_LISTED_OFFSETS ? ', and so on' : '';
  return [
    `The antenna is ${distinct.slice(0, MAX_LISTED_OFFSETS).join(', then ')}${rest}. ` +
      'Positions are of the antenna, not of the marker, so a truth must be of the antenna too.',
  ];
}

/**
 * Compact RINEX (Hatanaka 2008). An epoch line has only the characters that differ from the one before.
 * A value is written as its difference of up to some order, usually the third, along an arc: an
 * unbroken series of one satellite's values of one type.
 */
import type { ObservationTypes } from './observationHeader';
import {
  nameAt,
  systemOf,
  readEpochLine,
  type BodyLayout,
  type RecordSink,
  type EpochLine,
} from './observationRecords';
import type { Cursor } from './rinexFile';

const WHOLE_NUMBER = /^-?\d{1,16}$/;
const STEPS_PER_UNIT = 1000;
/** This stands for an epoch line that cannot be restored. */
const UNREADABLE = '?';

/** `differences` has the value in thousandths, and then its first, second and higher differences. */
interface Arc {
  order: number;
  differences: number[];
}

/** One satellite's arcs, indexed by column. */
type Arcs = (Arc | undefined)[];

export function isHatanaka(text: string): boolean {
  return /CRINEX VERS|COMPACT RINEX FORMAT/i.test(text.slice(0, 200));
}

export class HatanakaLayout implements BodyLayout {
  readonly unexpectedLineCause = 'damage before them, on which Hatanaka’s differences depend';
  /** It is empty until an epoch line is written in full, and again after damage. */
  private lastEpochLine = '';
  private arcsOf = new Map<string, Arcs>();

  constructor(
    private readonly cursor: Cursor,
    private readonly types: ObservationTypes,
    private readonly version: number,
  ) {}

  takeEpochLine(): string {
    const change = this.cursor.take();
    // Version 3 keeps lines that start with "&" for future use.
    if (change.trim() === '' || (this.version > 2 && change.startsWith('&'))) return '';
    const isInFull = change.startsWith(this.version === 2 ? '&' : '>');
    if (isInFull) this.arcsOf.clear();
    else if (this.lastEpochLine === '') return UNREADABLE;

    const line = changed(isInFull ? '' : this.lastEpochLine, change);
    // A change that is cut off would give a wrong time.
    const isValid = !this.cursor.isCutOff && readEpochLine(line, this.version) !== undefined;
    this.lastEpochLine = isValid ? line : '';
    return isValid ? line : UNREADABLE;
  }

  takeRecords({ text, count }: EpochLine, sink: RecordSink): number {
    const { cursor, arcsOf: before } = this;
    const names = text.slice(this.version === 2 ? 32 : 41);
    this.arcsOf = new Map();
    // The next line has the receiver's clock offset, which is not used.
    cursor.skip();
    for (let taken = 0; taken < count; taken++) {
      if (cursor.isDone) return taken;
      const name = nameAt(names, taken);
      if (systemOf(name) !== 'G') {
        cursor.skip();
        sink.countOther(systemOf(name));
        continue;
      }
      const line = cursor.take();
      // A number that was cut short would still be a number.
      if (cursor.isCutOff) return taken;
      const arcs = this.continuedArcs(before.get(name) ?? [], line);
      this.arcsOf.set(name, arcs);
      sink.addGps(name, (column) => valueOf(arcs[column]));
    }
    return count;
  }

  /** Records of cycle slips are not compressed, so they change no arc. */
  skipCycleSlips({ count }: EpochLine): void {
    for (let i = 0; i < count; i++) this.cursor.skip();
  }

  /** Continues only the arcs of the columns that are read. Two signals may share a column. */
  private continuedArcs(before: Arcs, line: string): Arcs {
    const fields = line.split(' ', this.types.count);
    const arcs: Arcs = [];
    for (const { pseudorange, doppler, cn0 } of this.types.signals) {
      for (const column of [pseudorange, doppler, cn0]) {
        if (!column) continue;
        arcs[column.index] ??= continued(before[column.index], fields.at(column.index) ?? '');
      }
    }
    return arcs;
  }
}

/** In a change, a space keeps the old character, and "&" makes it a space. */
function changed(line: string, change: string): string {
  let head = '';
  for (let i = 0; i < change.length; i++) {
    const character = change[i] === ' ' ? line.charAt(i) : change[i];
    head += character === '' || character === '&' ? ' ' : character;
  }
  return head + line.slice(change.length);
}

/**
 * "3&1234" starts an arc of the third order, and an empty field ends one. Damage spoils the rest of
 * the arc.
 */
function continued(arc: Arc | undefined, field: string): Arc | undefined {
  if (field === '') return undefined;
  if (field[1] === '&' && wholeNumberOf(field[0]) >= 0) {
    return { order: Number(field[0]), differences: [wholeNumberOf(field.slice(2))] };
  }
  if (!arc) return { order: 1, differences: [NaN] };
  const { order, differences } = arc;
  const highest = Math.min(differences.length, order);
  differences[highest] = wholeNumberOf(field);
  for (let i = highest; i > 0; i--) differences[i - 1] += differences[i];
  return arc;
}

function wholeNumberOf(digits: string): number {
  return WHOLE_NUMBER.test(digits) ? Number(digits) : NaN;
}

function valueOf(arc: Arc | undefined): number | undefined {
  return arc && arc.differences[0] / STEPS_PER_UNIT;
}

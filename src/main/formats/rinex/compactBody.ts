/** Compact RINEX (Hatanaka 2008): each epoch line is a change to the last, and each value a difference. */
import { nameAt, systemOf, type Body, type RecordTaker } from './body';
import type { Cursor } from './cursor';
import { readEpochLine, type EpochLine } from './epochs';
import type { ObservationTypes } from './observationTypes';

const WHOLE_NUMBER = /^-?\d{1,16}$/;
const STEPS_PER_UNIT = 1000;
/** Stands for an epoch line that cannot be restored. */
const UNREADABLE = '?';

/** A value in thousandths and its differences, up to the order that its arc began with. */
interface Arc {
  order: number;
  differences: number[];
}

/** By column. */
type Arcs = (Arc | undefined)[];

export function isCompact(text: string): boolean {
  return /CRINEX VERS|COMPACT RINEX FORMAT/i.test(text.slice(0, 200));
}

export class CompactBody implements Body {
  readonly strayCause = 'damage before them, on which Hatanaka’s differences depend';
  /** Empty until a line that is written in full, and again after damage. */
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
    // What is left of a change would give a wrong time.
    const isSound = !this.cursor.isCutOff && readEpochLine(line, this.version) !== undefined;
    this.lastEpochLine = isSound ? line : '';
    return isSound ? line : UNREADABLE;
  }

  takeRecords({ text, count }: EpochLine, taker: RecordTaker): number {
    const { cursor, arcsOf: before } = this;
    const names = text.slice(this.version === 2 ? 32 : 41);
    this.arcsOf = new Map();
    // The receiver's clock offset.
    cursor.skip();
    for (let taken = 0; taken < count; taken++) {
      if (cursor.isDone) return taken;
      const name = nameAt(names, taken);
      if (systemOf(name) !== 'G') {
        cursor.skip();
        taker.passOver(systemOf(name));
        continue;
      }
      const line = cursor.take();
      // A number that was cut short would still be a number.
      if (cursor.isCutOff) return taken;
      const arcs = this.continuedArcs(before.get(name) ?? [], line);
      this.arcsOf.set(name, arcs);
      taker.addGps(name, (column) => valueOf(arcs[column]));
    }
    return count;
  }

  /** They are not compressed. */
  skipCycleSlips({ count }: EpochLine): void {
    for (let i = 0; i < count; i++) this.cursor.skip();
  }

  /** Only in the columns that are used. Signals may share one. */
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

/** A space keeps the character, and "&" makes it a space. */
function changed(line: string, change: string): string {
  let head = '';
  for (let i = 0; i < change.length; i++) {
    const character = change[i] === ' ' ? line.charAt(i) : change[i];
    head += character === '' || character === '&' ? ' ' : character;
  }
  return head + line.slice(change.length);
}

/** "3&1234" starts an arc of the third order, and an empty field ends one. Damage lasts to its end. */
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

/** Compact RINEX (Hatanaka 2008): each epoch line is a change to the last, and each value a difference. */
import type { Cursor } from './cursor';
import { systemOf, type SatelliteRecord } from './epochs';
import type { ObservationHeader } from './observationHeader';
import type { Body } from './plainBody';

/** A value in thousandths and its differences, up to the order that its arc began with. */
interface Arc {
  order: number;
  differences: number[];
}

export function isCompact(text: string): boolean {
  return /^[^\r\n]*CRINEX VERS/i.test(text.slice(0, 100));
}

export function compactBody(cursor: Cursor, header: ObservationHeader, version: number): Body {
  const [freshMark, namesStart] = version === 2 ? ['&', 32] : ['>', 41];
  let lastLine = '';
  let arcsOf = new Map<string, (Arc | undefined)[]>();
  return {
    takeEpochLine() {
      const change = cursor.take();
      if (change.startsWith(freshMark)) lastLine = '';
      return (lastLine = changed(lastLine, change));
    },
    takeRecords(epochLine, { count }) {
      // The receiver's clock offset.
      cursor.take();
      const before = arcsOf;
      arcsOf = new Map();
      const records: SatelliteRecord[] = [];
      for (let i = 0; i < count && !cursor.isDone; i++) {
        const name = epochLine.slice(namesStart + 3 * i, namesStart + 3 * i + 3);
        const line = cursor.take();
        // A number that was cut short would still be a number.
        if (cursor.isCutOff) break;
        const fields = systemOf(name) === 'G' ? line.split(' ', header.types.length) : [];
        const arcs = fields.map((field, column) => continued(before.get(name)?.[column], field));
        arcsOf.set(name, arcs);
        records.push([name, (column) => (arcs[column]?.differences[0] ?? NaN) / 1000]);
      }
      return records;
    },
  };
}

/** A space keeps the character, and "&" makes it a space. */
function changed(line: string, change: string): string {
  const head = Array.from(change, (character, i) =>
    character === ' ' ? line.charAt(i) || ' ' : character.replace('&', ' '),
  );
  return head.join('') + line.slice(change.length);
}

/** "3&1234" starts an arc of the third order, and an empty field ends one. */
function continued(arc: Arc | undefined, field: string): Arc | undefined {
  if (field[1] === '&') return { order: Number(field[0]), differences: [Number(field.slice(2))] };
  if (field === '' || !arc) return undefined;
  const { order, differences } = arc;
  const highest = Math.min(differences.length, order);
  differences[highest] = Number(field);
  for (let i = highest; i > 0; i--) differences[i - 1] += differences[i];
  return arc;
}

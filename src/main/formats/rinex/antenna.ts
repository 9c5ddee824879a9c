/** Where the header puts the antenna's reference point, from the marker or from a vehicle's origin. */
import { listed } from '@shared/format';
import { readNumber } from '../text/numbers';

const LABEL = /ANTENNA: *DELTA (H\/E\/N|X\/Y\/Z)/i;
const LOCAL_DIRECTIONS = [
  ['above', 'below'],
  ['east of', 'west of'],
  ['north of', 'south of'],
];
/** An occupation of many points may have a height for each. */
const MAX_LISTED = 3;

/** In words, such as "2 m above the marker". Undefined for another line, or an offset of zero. */
export function readAntennaOffset(line: string): string | undefined {
  const label = LABEL.exec(line);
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
  const rest = distinct.length > MAX_LISTED ? ', and so on' : '';
  return [
    `The antenna is ${distinct.slice(0, MAX_LISTED).join(', then ')}${rest}. ` +
      'Positions are of the antenna, not of the marker, so a truth must be of the antenna too.',
  ];
}

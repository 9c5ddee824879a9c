/**
 * Element sets for SGP4, and the reader of two-line element sets (TLE). omm.ts reads their other
 * format.
 */
import { elementSetSchema, type ElementSet } from '@shared/scenario/orbitElements';
import { tidyName } from '@shared/text';
import { believableMs, isoTime, DAY_MS } from '@shared/time/utc';
import { linesOf, type Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { checkRecordCount } from './recordLimit';

export interface NamedElements {
  name: string;
  elements: ElementSet;
}

type ElementValues = Record<Exclude<keyof ElementSet, 'epochUtc'> | 'epochMs', number>;

/** Gives one element set, or none and a warning if a value is missing or impossible. */
export function setOf(
  name: string,
  { epochMs, ...values }: ElementValues,
  line: number | undefined,
  skips: Skips,
): NamedElements[] {
  if (Number.isNaN(believableMs(epochMs))) {
    skips.add('an epoch that is not a year, month, day and time', line);
    return [];
  }
  const { data: elements } = elementSetSchema.safeParse({ epochUtc: isoTime(epochMs), ...values });
  if (!elements) skips.add('missing or impossible values', line);
  return elements ? [{ name: tidyName(name), elements }] : [];
}

const TLE_LENGTH = 68;
const FIRST_TLE_YEAR = 57;

export function isTle(head: string): boolean {
  return /^ *1 [ \dA-Z]\d{0,4}[ \d]{0,4}[UCS ] .{50,}[\r\n]\s*2 [ \dA-Z]{5} /im.test(head);
}

export function readTle(text: string, fileName: string, skips: Skips): NamedElements[] {
  const sets: NamedElements[] = [];
  let name = '';
  let first: [content: string, line: number] | undefined;
  for (const [rawContent, line] of linesOf(text)) {
    const content = rawContent.trim();
    if (content === '' || content.startsWith('#')) continue;
    const isSecond = /^2 .{20}/.test(content);
    if (first && !isSecond) skips.add('a line missing', first[1]);
    if (isSecond) {
      checkRecordCount(sets.length, fileName);
      const lines = [first?.[0] ?? '', content];
      if (lines.every(hasValidChecksum) && lines[0].slice(2, 7) === content.slice(2, 7)) {
        sets.push(...setOf(name || content.slice(2, 7), tleValues(lines[0], content), line, skips));
      } else {
        skips.add('a wrong checksum or a line missing', line);
      }
    }
    first = /^1 .{20}/.test(content) ? [content, line] : undefined;
    if (!first) name = isSecond ? '' : content.replace(/^0 |#.*/g, '');
  }
  if (first) skips.add('a line missing', first[1]);
  return sets;
}

/** The last digit is the sum of the others, with 1 for each minus, modulo 10. It may be left off. */
function hasValidChecksum(line: string): boolean {
  if (line.length < TLE_LENGTH) return false;
  const sum = Array.from(line.slice(0, TLE_LENGTH)).reduce(
    (total, each) => total + (each === '-' ? 1 : Number(each) || 0),
    0,
  );
  return line.length === TLE_LENGTH || line[TLE_LENGTH] === String(sum % 10);
}

function tleValues(first: string, second: string): ElementValues {
  const read = (line: string, from: number, to: number): number => readNumber(line.slice(from, to));
  const year = read(first, 18, 20);
  return {
    epochMs:
      Date.UTC(year + (year < FIRST_TLE_YEAR ? 2000 : 1900), 0, 0) + DAY_MS * read(first, 20, 32),
    dragPerEarthRadius: 1e-5 * read(first, 53, 59) * 10 ** read(first, 59, 61),
    inclinationDeg: read(second, 8, 16),
    nodeDeg: read(second, 17, 25),
    eccentricity: 1e-7 * read(second, 26, 33),
    perigeeDeg: read(second, 34, 42),
    meanAnomalyDeg: read(second, 43, 51),
    meanMotionPerDay: read(second, 52, 63),
  };
}

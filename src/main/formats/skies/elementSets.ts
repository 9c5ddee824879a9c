/** Two-line element sets, and the OMM of CCSDS 502.0 as JSON, XML, CSV or lines of KEY = VALUE. */
import { InputError, quote } from '@shared/errors';
import { elementSetSchema, type ElementSet } from '@shared/scenario/orbitElements';
import { tidyName } from '@shared/text';
import { believableMs, DAY_MS, isoTime } from '@shared/time/utc';
import { isJsonObject, itemsOf, parseJson, scalarText } from '../text/json';
import { linesOf, type Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { DELIMITERS, eachRow } from '../text/rows';
import { readMomentMs } from '@shared/time/stamps';
import { walkXml, xmlRootOf } from '../text/xml';
import { checkRecordCount } from './recordLimit';

export interface NamedElements {
  name: string;
  elements: ElementSet;
}

type Values = Record<Exclude<keyof ElementSet, 'epochUtc'> | 'epochMs', number>;
type Message = Map<string, string>;

const TLE_LENGTH = 68;
const FIRST_TLE_YEAR = 57;

export function isTle(head: string): boolean {
  return /^ *1 [ \dA-Z]\d{0,4}[ \d]{0,4}[UCS ] .{50,}[\r\n]\s*2 [ \dA-Z]{5} /im.test(head);
}

export function isOmm(head: string): boolean {
  return /\bMEAN_MOTION\b/i.test(head) && /\bRA_OF_ASC_NODE\b/i.test(head);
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
      if (lines.every(isSound) && lines[0].slice(2, 7) === content.slice(2, 7)) {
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
function isSound(line: string): boolean {
  if (line.length < TLE_LENGTH) return false;
  const sum = Array.from(line.slice(0, TLE_LENGTH)).reduce(
    (total, each) => total + (each === '-' ? 1 : Number(each) || 0),
    0,
  );
  return line.length === TLE_LENGTH || line[TLE_LENGTH] === String(sum % 10);
}

function tleValues(first: string, second: string): Values {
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

export function readOmm(text: string, fileName: string, skips: Skips): NamedElements[] {
  return messagesOf(text, fileName).flatMap((message, index) => {
    const theory = message.get('MEAN_ELEMENT_THEORY') ?? 'SGP4';
    if (!/SGP|TLE/i.test(theory) || /XP/i.test(theory)) {
      throw new InputError(
        `${fileName} has elements for ${quote(theory)}, and only those for SGP4 can be used`,
      );
    }
    const read = (key: string): number =>
      readNumber((message.get(key) ?? '').replace(/\[.*/, '').trim());
    const values = {
      epochMs: readEpochMs(message.get('EPOCH') ?? ''),
      dragPerEarthRadius: message.get('BSTAR') ? read('BSTAR') : 0,
      inclinationDeg: read('INCLINATION'),
      nodeDeg: read('RA_OF_ASC_NODE'),
      eccentricity: read('ECCENTRICITY'),
      perigeeDeg: read('ARG_OF_PERICENTER'),
      meanAnomalyDeg: read('MEAN_ANOMALY'),
      meanMotionPerDay: read('MEAN_MOTION'),
    };
    return setOf(
      ['OBJECT_NAME', 'NORAD_CAT_ID'].map((key) => message.get(key)).find(Boolean) ??
        `object ${index + 1}`,
      values,
      undefined,
      skips,
    );
  });
}

function messagesOf(text: string, fileName: string): Message[] {
  const messages: Message[] = [];
  // A key that comes again starts the next message.
  const put = (rawKey: string, value: string): void => {
    const key = rawKey.trim().toUpperCase();
    if (!/^[A-Z_]+$/.test(key) || /^(?:COMMENT|USER_DEFINED)/.test(key)) return;
    if (messages.at(-1)?.has(key) ?? true) checkRecordCount(messages.push(new Map()), fileName);
    messages[messages.length - 1].set(key, value.trim());
  };

  const head = text.slice(0, 10_000);
  if (xmlRootOf(text) !== undefined) {
    walkXml(text, fileName, {
      close(element) {
        if (element.text) put(element.name, element.text);
      },
    });
  } else if (/^\s*[[{]/.test(head)) {
    const root = parseJson(text, fileName);
    const objects = (isJsonObject(root) ? [root] : itemsOf(root)).filter(isJsonObject);
    for (const [key, value] of objects.flatMap(Object.entries)) put(key, scalarText(value));
  } else if (/^[ \t]*MEAN_MOTION[ \t]*=/im.test(head)) {
    for (const [line] of linesOf(text))
      if (line.includes('=')) put(...(line.split('=', 2) as [string, string]));
  } else {
    const header = /^.*MEAN_MOTION.*/im.exec(head)?.[0] ?? '';
    let keys: string[] | undefined;
    eachRow(text, DELIMITERS.find((each) => header.includes(each)) ?? ',', ({ cells }) => {
      if (cells.some((cell) => /^MEAN_MOTION$/i.test(cell))) keys = cells;
      else
        keys?.forEach((key, column) =>
          put(key, cells.length < (keys?.length ?? 0) ? '' : cells[column]),
        );
      return true;
    });
  }
  return messages;
}

/** The day may be given by its number in the year. */
function readEpochMs(text: string): number {
  const ordinal = /^(\d{4})-(\d{3})(T.*)/i.exec(text);
  if (ordinal)
    return readEpochMs(`${ordinal[1]}-01-01${ordinal[3]}`) + DAY_MS * (Number(ordinal[2]) - 1);
  return readMomentMs(text);
}

function setOf(
  name: string,
  { epochMs, ...values }: Values,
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

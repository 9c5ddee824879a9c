/**
 * Reads the Orbit Mean-Elements Message (OMM) of CCSDS 502.0, as JSON, XML, CSV or lines of KEY =
 * VALUE.
 */
import { InputError, quote } from '@shared/errors';
import { readMomentMs, readStamp } from '@shared/time/stamps';
import { DAY_MS } from '@shared/time/utc';
import type { DateOrder } from '@shared/tracks/trackOptions';
import { isJsonObject, itemsOf, parseJson, scalarText } from '../text/json';
import { linesOf, type Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { DELIMITERS, eachRow } from '../text/rows';
import { walkXml, xmlRootOf } from '../text/xml';
import { ReadContext } from '../tracks/context';
import { orderOfDates, TimeReader } from '../tracks/timeReader';
import { setOf, type NamedElements } from './elementSets';
import { checkRecordCount } from './recordLimit';

type Message = Map<string, string>;

export function isOmm(head: string): boolean {
  return /\bMEAN_MOTION\b/i.test(head) && /\bRA_OF_ASC_NODE\b/i.test(head);
}

/**
 * `assumptions` tell what had to be guessed about dates that a spreadsheet has rewritten in its own
 * format.
 */
export function readOmm(
  text: string,
  fileName: string,
  skips: Skips,
  dateOrder?: DateOrder,
): { sets: NamedElements[]; assumptions: string[] } {
  const messages = messagesOf(text, fileName);
  const epochs = messages.map((message) => message.get('EPOCH') ?? '');
  const dates = epochs.flatMap((epoch) => readStamp(epoch)?.date ?? []);
  const context = new ReadContext(fileName, { dateOrder });
  const times = new TimeReader(context, { provenOrder: orderOfDates(dates) });

  const sets = messages.flatMap((message, index) => {
    const theory = message.get('MEAN_ELEMENT_THEORY') ?? 'SGP4';
    if (!/SGP|TLE/i.test(theory) || /XP/i.test(theory)) {
      throw new InputError(
        `${fileName} has elements for ${quote(theory)}, and only those for SGP4 can be used`,
      );
    }
    const read = (key: string): number =>
      readNumber((message.get(key) ?? '').replace(/\[.*/, '').trim());
    const values = {
      epochMs: readEpochMs(epochs[index], times),
      dragPerEarthRadius: message.get('BSTAR') ? read('BSTAR') : 0,
      inclinationDeg: read('INCLINATION'),
      nodeDeg: read('RA_OF_ASC_NODE'),
      eccentricity: read('ECCENTRICITY'),
      perigeeDeg: read('ARG_OF_PERICENTER'),
      meanAnomalyDeg: read('MEAN_ANOMALY'),
      meanMotionPerDay: read('MEAN_MOTION'),
    };
    const name = message.get('OBJECT_NAME') || message.get('NORAD_CAT_ID') || `object ${index + 1}`;
    return setOf(name, values, undefined, skips);
  });
  return { sets, assumptions: context.assumptions.map(({ message }) => message) };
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
    for (const [line] of linesOf(text)) {
      if (!line.includes('=')) continue;
      const [key, value] = line.split('=');
      put(key, value);
    }
  } else {
    const header = /^.*MEAN_MOTION.*/im.exec(head)?.[0] ?? '';
    let keys: string[] = [];
    eachRow(text, DELIMITERS.find((each) => header.includes(each)) ?? ',', ({ cells }) => {
      if (cells.some((cell) => /^MEAN_MOTION$/i.test(cell))) {
        keys = cells;
      } else {
        const isCutShort = cells.length < keys.length;
        keys.forEach((key, column) => put(key, isCutShort ? '' : cells[column]));
      }
      return true;
    });
  }
  return messages;
}

/** The day may be given by its number in the year. */
function readEpochMs(text: string, times: TimeReader): number {
  const ordinal = /^(\d{4})-(\d{3})(T.*)/i.exec(text);
  if (ordinal) {
    return (
      readEpochMs(`${ordinal[1]}-01-01${ordinal[3]}`, times) + DAY_MS * (Number(ordinal[2]) - 1)
    );
  }
  const { date, timeOfDayMs = 0 } = readStamp(text) ?? {};
  return date?.isOrderOpen ? times.dayMs(date) + timeOfDayMs : readMomentMs(text);
}

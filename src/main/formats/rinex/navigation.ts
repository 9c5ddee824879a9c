/**
 * Reads a RINEX 2, 3 or 4 navigation file. This file splits it into records and tells their
 * constellations. gpsNavigation.ts reads those of GPS (LNAV), and the others are skipped.
 */
import { baseName } from '@shared/text';
import type { BroadcastRecord, Navigation } from '../../gnss/observations';
import { checkRecordCount } from '../skies/recordLimit';
import { Skips } from '../text/lines';
import { dateTextOf, readBroadcastRecord, klobucharIn, klobucharInHeader } from './gpsNavigation';
import { readGpsS, kindOfRinex, takeHeader, Cursor } from './rinexFile';

const INDENT = '   ';
const FIRST_RECORD = /^> EPH|^[A-Z]?[ \d]\d \d{2,4}(?: [ \d]\d){4} [ \d]\d.*\d[DE][+-]\d/i;
const TIME_SYSTEMS = new Map(Object.entries({ R: 'GLO', C: 'BDT' }));

export interface NavigationFile extends Navigation {
  name: string;
  version: number;
  /** The times of the records that were skipped. They are read only if the file has no GPS record. */
  otherTimesGpsS: number[];
  warnings: string[];
}

export function readNavigation(text: string, fileName: string): NavigationFile {
  const { version, description } = kindOfRinex(text, fileName);
  const cursor = new Cursor(text);
  let klobuchar = klobucharInHeader(
    takeHeader(cursor, fileName, (line) => FIRST_RECORD.test(line)),
  );
  const fileSystem = systemOfFile(description);
  const systemOf = (firstLine: string): string =>
    /^[A-Z]/i.test(firstLine) ? firstLine[0].toUpperCase() : fileSystem;
  const skips = new Skips();
  const records: BroadcastRecord[] = [];
  const otherLines: string[] = [];
  // RINEX 4 announces each record on a line of its own.
  let isAnnouncedAsOther = false;

  while (!cursor.isDone) {
    const first = cursor.take();
    const { line } = cursor;
    if (first.trim() === '') continue;
    if (first.startsWith('>')) {
      const rest = takeIndented(cursor);
      if (/^> ION G.. LNAV/i.test(first)) klobuchar ??= klobucharIn(rest);
      isAnnouncedAsOther = /^> EPH (?!G.. LNAV)/i.test(first);
    } else if (systemOf(first) === 'G' && !isAnnouncedAsOther) {
      const record = readBroadcastRecord([first, ...takeIndented(cursor)]);
      if (record) checkRecordCount(records.push(record), fileName);
      else skips.add('missing or impossible values', line);
    } else {
      while (cursor.startsWith(INDENT)) cursor.skip();
      skips.add('another system or another message than GPS LNAV');
      otherLines.push(first);
    }
  }

  const otherTimesGpsS = (records.length === 0 ? otherLines : [])
    .map((first) => readGpsS(dateTextOf(first), TIME_SYSTEMS.get(systemOf(first))))
    .filter(Number.isFinite);
  const name = baseName(fileName);
  return { name, version, records, klobuchar, otherTimesGpsS, warnings: skips.warnings };
}

/**
 * A RINEX 2 record does not name its constellation, so the type or system on the file's first line
 * does.
 */
function systemOfFile(description: string): string {
  if (/GPS/i.test(description)) return 'G';
  const type = description[0].toUpperCase();
  if (type === 'G') return 'R';
  return type === 'N' ? (/^[RECJIS]/i.exec(description.slice(20))?.[0] ?? 'G') : type;
}

/** Takes the rest of a record, whose lines are indented, and leaves out blank lines. */
function takeIndented(cursor: Cursor): string[] {
  const lines: string[] = [];
  while (!cursor.isDone) {
    const line = cursor.peek();
    const isBlank = line.trim() === '';
    if (!isBlank && !line.startsWith(INDENT)) break;
    if (!isBlank) lines.push(line);
    cursor.skip();
  }
  return lines;
}

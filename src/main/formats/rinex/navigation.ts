/** The GPS ephemerides (LNAV) of a RINEX 2, 3 or 4 navigation file. */
import type { BroadcastRecord, KlobucharTerms, Navigation } from '@shared/observations';
import { ephemerisSchema, type Ephemeris } from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import { WEEK_S } from '@shared/time/gpsTime';
import { linesOf, Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { isEndOfHeader, kindOfRinex, readCalendarS, readFortran, unendedHeader } from './header';

const FIELD_WIDTH = 19;
/** The eighth line of a record has nothing that the orbit needs. */
const LINES_NEEDED = 7;

interface NavigationRecord {
  line: number;
  lines: string[];
}

export interface NavigationFile extends Navigation {
  version: number;
  warnings: string[];
}

export function readNavigation(text: string, fileName: string): NavigationFile {
  const { version } = kindOfRinex(text, fileName);
  const skips = new Skips();
  const records: BroadcastRecord[] = [];
  let klobuchar = klobucharInHeader(text);
  for (const record of recordsOf(text, fileName)) {
    const isAnnounced = version === 4;
    const lines = isAnnounced ? record.lines.slice(1) : record.lines;
    if (/^> ION G.. LNAV/i.test(record.lines[0]))
      klobuchar ??= klobucharOf(lines.join('').replace(/^ *(?:\d+ +){5}\d\d/, ''));
    if (isAnnounced && !/^> EPH/i.test(record.lines[0])) continue;
    const isGps = isAnnounced
      ? /^> EPH G.. LNAV/i.test(record.lines[0])
      : version === 2 || /^G/i.test(lines[0]);
    if (!isGps) {
      skips.add('another system or another message than GPS LNAV');
      continue;
    }
    const read = readRecord(lines, version === 2 ? 3 : 4);
    if (read) records.push(read);
    else skips.add('missing or impossible values', record.line);
  }
  return { version, records, klobuchar, warnings: skips.warnings };
}

function klobucharInHeader(text: string): KlobucharTerms | undefined {
  const header = text.slice(0, Math.max(0, text.search(/END OF HEADER/i)));
  const termsIn = (pattern: RegExp): string => pattern.exec(header)?.[0] ?? '';
  return klobucharOf(
    termsIn(/^(?:GPSA.{49}|.{50,60}ION ALPHA)/im) + termsIn(/^(?:GPSB.{49}|.{50,60}ION BETA)/im),
  );
}

/** Of the first eight numbers. All zeros stand for none. */
function klobucharOf(text: string): KlobucharTerms | undefined {
  const terms = (text.slice(0, 400).match(/[+-]?\d?\.\d+[de][+-]\d\d/gi) ?? []).map(readFortran);
  const alpha = terms.slice(0, 4);
  const isSound =
    terms.length >= 8 && terms.some(Boolean) && alpha.every((each) => Math.abs(each) < 1e-5);
  return isSound ? { alpha, beta: terms.slice(4, 8) } : undefined;
}

/** A record starts with a ">" where the file has them, and otherwise on a line that is not indented. */
function* recordsOf(text: string, fileName: string): Generator<NavigationRecord> {
  let isInHeader = true;
  let record: NavigationRecord | undefined;
  for (const [content, line] of linesOf(text)) {
    if (isInHeader) {
      isInHeader = !isEndOfHeader(content);
    } else if (content.trim() !== '') {
      const starts = record?.lines[0].startsWith('>')
        ? content.startsWith('>')
        : content.slice(0, 3).trim() !== '';
      if (starts && record) yield record;
      if (starts) record = { line, lines: [] };
      record?.lines.push(content);
    }
  }
  if (isInHeader) throw unendedHeader(fileName);
  if (record) yield record;
}

function readRecord(lines: string[], indent: number): BroadcastRecord | undefined {
  if (lines.length < LINES_NEEDED) return undefined;
  const field = (row: number, column: number): number => {
    const start = indent + FIELD_WIDTH * column;
    const digits = lines[row].slice(start, start + FIELD_WIDTH);
    return digits.length < FIELD_WIDTH ? NaN : readFortran(digits);
  };
  const number = readNumber(lines[0].slice(indent - 3, indent - 1));
  const clockGpsS = readCalendarS(lines[0].slice(indent, indent + FIELD_WIDTH));
  const referenceS = field(3, 0);
  const health = field(6, 1);

  const { data: ephemeris } = ephemerisSchema.safeParse({
    // Writers disagree about the week field, but the clock's date is always within hours of toe.
    week: Math.round((clockGpsS - referenceS) / WEEK_S),
    referenceS,
    isHealthy: Number.isNaN(health) ? undefined : health === 0,
    crsM: field(1, 1),
    meanMotionChangeRadps: field(1, 2),
    meanAnomalyRad: field(1, 3),
    cucRad: field(2, 0),
    eccentricity: field(2, 1),
    cusRad: field(2, 2),
    rootSemiMajorAxis: field(2, 3),
    cicRad: field(3, 1),
    nodeRad: field(3, 2),
    cisRad: field(3, 3),
    inclinationRad: field(4, 0),
    crcM: field(4, 1),
    perigeeRad: field(4, 2),
    nodeRateRadps: field(4, 3),
    inclinationRateRadps: field(5, 0),
  } satisfies Record<keyof Ephemeris, unknown>);
  const clock = {
    referenceGpsS: clockGpsS,
    biasS: field(0, 1),
    driftSps: field(0, 2),
    driftRateSps2: field(0, 3),
    groupDelayS: field(6, 2) || 0,
  };
  const isClockSound =
    Math.abs(clock.biasS) < 0.1 &&
    Math.abs(clock.driftSps) < 1e-6 &&
    Math.abs(clock.driftRateSps2) < 1e-9 &&
    Math.abs(clock.groupDelayS) < 1e-6;
  if (!ephemeris || !isClockSound || !Number.isInteger(number) || number < 1) return undefined;
  return {
    id: satelliteId('G', number),
    ephemeris,
    clock,
    accuracyM: Math.min(field(6, 0) || 0, 8192),
  };
}

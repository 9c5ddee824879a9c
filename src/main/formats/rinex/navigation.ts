/** The GPS ephemerides (LNAV) of a RINEX 2, 3 or 4 navigation file. */
import { InputError } from '@shared/errors';
import { ephemerisSchema, type Ephemeris } from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import { gpsSecondsOfCalendar, WEEK_S } from '@shared/time/gpsTime';
import { linesOf, Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { fullYear, midnightMs, timeOfDayMs } from '@shared/time/stamps';

const FIELD_WIDTH = 19;
const VERSION_LINE = /^ *(\d)(?:\.\d*)? +(\w)[^\r\n]*RINEX VERSION/im;
/** The eighth line of a record has nothing that the orbit needs. */
const LINES_NEEDED = 7;

interface NavigationRecord {
  line: number;
  lines: string[];
}

export interface NavigationFile {
  version: number;
  ephemerides: { id: string; ephemeris: Ephemeris }[];
  warnings: string[];
}

export function isRinex(head: string): boolean {
  return /RINEX VERSION *\/ *TYPE/i.test(head.slice(0, 1000));
}

export function readNavigation(text: string, fileName: string): NavigationFile {
  const [, digit = '', type = ''] = VERSION_LINE.exec(text.slice(0, 1000)) ?? [];
  const version = Number(digit);
  if (type.toUpperCase() !== 'N' || version < 2 || version > 4) {
    throw new InputError(
      `${fileName} is RINEX, but not a GPS or mixed navigation file of version 2, 3 or 4`,
    );
  }

  const skips = new Skips();
  const ephemerides: NavigationFile['ephemerides'] = [];
  for (const record of recordsOf(text, fileName)) {
    const isAnnounced = version === 4;
    const lines = isAnnounced ? record.lines.slice(1) : record.lines;
    if (isAnnounced && !/^> EPH/i.test(record.lines[0])) continue;
    const isGps = isAnnounced
      ? /^> EPH G.. LNAV/i.test(record.lines[0])
      : version === 2 || /^G/i.test(lines[0]);
    if (!isGps) {
      skips.add('another system or another message than GPS LNAV');
      continue;
    }
    const read = readRecord(lines, version === 2 ? 3 : 4);
    if (read) ephemerides.push(read);
    else skips.add('missing or impossible values', record.line);
  }
  return { version, ephemerides, warnings: skips.warnings };
}

/** A record starts with a ">" where the file has them, and otherwise on a line that is not indented. */
function* recordsOf(text: string, fileName: string): Generator<NavigationRecord> {
  let isInHeader = true;
  let record: NavigationRecord | undefined;
  for (const [content, line] of linesOf(text)) {
    if (isInHeader) {
      isInHeader = !/END OF HEADER/i.test(content);
    } else if (content.trim() !== '') {
      const starts = record?.lines[0].startsWith('>')
        ? content.startsWith('>')
        : content.slice(0, 3).trim() !== '';
      if (starts && record) yield record;
      if (starts) record = { line, lines: [] };
      record?.lines.push(content);
    }
  }
  if (isInHeader) throw new InputError(`${fileName} has no END OF HEADER; it may be cut off`);
  if (record) yield record;
}

function readRecord(
  lines: string[],
  indent: number,
): NavigationFile['ephemerides'][number] | undefined {
  if (lines.length < LINES_NEEDED) return undefined;
  const field = (row: number, column: number): number => {
    const start = indent + FIELD_WIDTH * column;
    const digits = lines[row].slice(start, start + FIELD_WIDTH);
    return digits.length < FIELD_WIDTH ? NaN : readNumber(digits.trim().replace(/d/i, 'e'));
  };
  const number = readNumber(lines[0].slice(indent - 3, indent - 1));
  const clock = lines[0]
    .slice(indent, indent + FIELD_WIDTH)
    .trim()
    .split(/ +/);
  const [year, month, day, hours, minutes, seconds] = clock.map((part) => readNumber(part));
  const clockGpsS = gpsSecondsOfCalendar(
    midnightMs({ year: fullYear(year), month, day }) + timeOfDayMs(hours, minutes, seconds),
  );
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
  if (!ephemeris || !Number.isInteger(number) || number < 1) return undefined;
  return { id: satelliteId('G', number), ephemeris };
}

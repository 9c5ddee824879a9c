/**
 * What all RINEX files have in common: their first line, their header, their dates and their lines.
 */
import { InputError } from '@shared/errors';
import { gpsSecondsAt, gpsSecondsOfCalendar } from '@shared/time/gpsTime';
import { fullYear, midnightMs, timeOfDayMs } from '@shared/time/stamps';
import { lineEndsIn } from '../text/lines';

const HEAD_LENGTH = 1000;
/** The first line is recognised by its label, or by its words if the label is damaged. */
const VERSION_LINE =
  /^ *(\d)(?:[.,]\d*)? +(?=.*\bRINEX VERS|OBSERVATION DATA|.*NAV(?:IGATION)? DATA)([A-Z].{0,39})/im;
/** In RINEX 2, the navigation files of each constellation have a type letter of their own. */
const NAVIGATION_TYPE = /^[NGHEJL]/i;

export interface RinexKind {
  version: number;
  isNavigation: boolean;
  /** The first line's words for the type of file and its constellation. */
  description: string;
}

export function isRinex(text: string): boolean {
  return VERSION_LINE.test(text.slice(0, HEAD_LENGTH));
}

/** The result is undefined unless the file has observations or navigation, in version 2, 3 or 4. */
export function readableKindOf(text: string): RinexKind | undefined {
  const [, digit = '', description = ''] = VERSION_LINE.exec(text.slice(0, HEAD_LENGTH)) ?? [];
  const version = Number(digit);
  const isNavigation = NAVIGATION_TYPE.test(description);
  const isReadable = version >= 2 && version <= 4 && (isNavigation || /^O/i.test(description));
  return isReadable ? { version, isNavigation, description } : undefined;
}

export function kindOfRinex(text: string, fileName: string): RinexKind {
  const kind = readableKindOf(text);
  if (kind) return kind;
  throw new InputError(
    `${fileName} is RINEX, but not observations or navigation of version 2, 3 or 4`,
  );
}

export function isComment(line: string): boolean {
  return /COMMENT\s*$/i.test(line.slice(-80));
}

/**
 * Takes the lines of a header, without its comments. If END OF HEADER is damaged, the first record
 * ends it.
 */
export function takeHeader(
  cursor: Cursor,
  fileName: string,
  isRecord: (line: string) => boolean,
): string[] {
  const lines: string[] = [];
  while (!cursor.isDone) {
    const line = cursor.peek();
    if (!isComment(line) && isRecord(line)) return lines;
    cursor.skip();
    if (isComment(line)) continue;
    if (/END OF HEADER/i.test(line)) return lines;
    lines.push(line);
  }
  throw new InputError(`${fileName} has no END OF HEADER; it may be cut off`);
}

const DATE = /^ *(\d+) +(\d+) +(\d+) +(\d+) +(\d+) +(\d*\.?\d*) *$/;
const BEIDOU_BEHIND_GPS_S = 14;

/**
 * Reads a year, month, day, hour, minute and second, separated by spaces, as GPS time. Any other text
 * gives NaN. RINEX gives GLONASS times in UTC, and the times of Galileo, QZSS and NavIC equal GPS time.
 */
export function readGpsS(text: string, timeSystem = 'GPS'): number {
  const match = DATE.exec(text.replace(',', '.'));
  if (!match) return NaN;
  const [, year, month, day, hours, minutes, seconds] = match.map(Number);
  const minuteMs =
    midnightMs({ year: fullYear(year), month, day }) + timeOfDayMs(hours, minutes, 0);
  const isUtc = timeSystem === 'GLO' || timeSystem === 'UTC';
  const minuteS = isUtc ? gpsSecondsAt(minuteMs) : gpsSecondsOfCalendar(minuteMs);
  const behindS = timeSystem === 'BDT' ? BEIDOU_BEHIND_GPS_S : 0;
  return minuteS >= 0 && seconds < 61 ? minuteS + behindS + seconds : NaN;
}

/** A blank line may be a satellite with no values, but no epoch has this many in a row. */
const MAX_BLANK_LINES = 1000;
const SPACE = 32;

/**
 * Reads lines one at a time and makes no array of them, because a day's file has hundreds of
 * thousands.
 */
export class Cursor {
  /** The number of the line that was last taken, counted from 1. */
  line = 0;
  private start = 0;
  private blankLines = 0;
  private readonly lineEnd: string;

  constructor(private readonly text: string) {
    const hasBareReturns = /\r[^\r\n]/.test(text.slice(0, 1000));
    this.lineEnd = hasBareReturns ? '\r' : '\n';
  }

  get isDone(): boolean {
    return this.start >= this.text.length;
  }

  /** Whether the file's last line has been taken, and had no line end. */
  get isCutOff(): boolean {
    return this.start > this.text.length;
  }

  /** The first character of the next line. */
  get initial(): string {
    return this.text.charAt(this.start);
  }

  startsWith(prefix: string): boolean {
    return this.text.startsWith(prefix, this.start);
  }

  peek(): string {
    return this.lineUpTo(this.endOfLine());
  }

  take(): string {
    const end = this.endOfLine();
    const line = this.lineUpTo(end);
    this.moveBeyond(end);
    return line;
  }

  /** This is quicker than `take`, because it makes no string. */
  skip(): void {
    this.moveBeyond(this.endOfLine());
  }

  private endOfLine(): number {
    const end = this.text.indexOf(this.lineEnd, this.start);
    return end < 0 ? this.text.length : end;
  }

  private lineUpTo(end: number): string {
    const line = this.text.slice(this.start, end);
    return this.text[end - 1] === '\r' ? line.trimEnd() : line;
  }

  private moveBeyond(end: number): void {
    if (this.isDone) return;
    this.blankLines = this.isBlankUpTo(end) ? this.blankLines + 1 : 0;
    this.start = end + 1;
    this.line++;
    if (this.blankLines > MAX_BLANK_LINES) this.skipPadding();
  }

  private isBlankUpTo(end: number): boolean {
    let at = this.start;
    while (at < end && this.text.charCodeAt(at) <= SPACE) at++;
    return at === end;
  }

  /** Goes at once to the next line that is not blank. */
  private skipPadding(): void {
    const rest = this.text.slice(this.start);
    const content = rest.search(/[^\0- ]/);
    const length = content < 0 ? rest.length : rest.lastIndexOf(this.lineEnd, content) + 1;
    if (content >= 0) this.line += lineEndsIn(rest.slice(0, length));
    this.start += length;
  }
}

const LABEL_COLUMN = 60;
const FIRST_LABEL = /^RINEX VERS(?:ION)? *\/ *TYPE/;
/** An event may repeat the header, from its first line. That starts no new file. */
const ENDS_WITH_EVENT = /^.{26,29} {2}[2-5][ \d]{2}\d\s*$(?![^])/m;

export interface NamedText {
  fileName: string;
  text: string;
}

/**
 * Splits RINEX files that were joined end to end, as `cat` joins them. Each part counts its lines
 * from 1.
 */
export function partsOf({ fileName, text }: NamedText): NamedText[] {
  const parts: NamedText[] = [];
  for (let start = 0; start < text.length;) {
    const end = endOfPart(text, start);
    parts.push({
      fileName: start === 0 ? fileName : `${fileName} (part ${parts.length + 1})`,
      text: text.slice(start, end),
    });
    start = end;
  }
  return parts;
}

function endOfPart(text: string, start: number): number {
  let at = text.indexOf('END OF HEADER', start);
  const bodyStart = at;
  while (at >= 0) {
    at = text.indexOf('RINEX VERS', at + 1);
    // The label of a Hatanaka file is CRINEX VERS, which starts one character earlier.
    const lineStart = at - LABEL_COLUMN - (text[at - 1] === 'C' ? 1 : 0);
    const isFirstLine = lineStart > bodyStart && FIRST_LABEL.test(text.slice(at, at + 30));
    if (isFirstLine && !ENDS_WITH_EVENT.test(text.slice(lineStart - 100, lineStart))) {
      return lineStart;
    }
  }
  return text.length;
}

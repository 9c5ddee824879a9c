/** What the headers of all RINEX files have in common. */
import { InputError } from '@shared/errors';
import type { Cursor } from './cursor';

const HEAD_LENGTH = 1000;
/** Known by its label, or by its words if the label is damaged. */
const VERSION_LINE =
  /^ *(\d)(?:[.,]\d*)? +(?=.*\bRINEX VERS|OBSERVATION DATA|.*NAV(?:IGATION)? DATA)([A-Z].{0,39})/im;
/** RINEX 2 has a letter for each system's navigation files. */
const NAVIGATION_TYPE = /^[NGHEJL]/i;

export interface RinexKind {
  version: number;
  isNavigation: boolean;
  /** The first line's words for the type of file and its system. */
  description: string;
}

export function isRinex(text: string): boolean {
  return VERSION_LINE.test(text.slice(0, HEAD_LENGTH));
}

/** Undefined unless it is observations or navigation, in a version that is read. */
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

/** The lines of a header, less its comments. If its last label is damaged, the first record ends it. */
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

import { InputError } from './errors';
import { LIMITS } from './limits';

function encodingOf([first, second]: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows by the zero half of its first, ASCII, character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${fileName} is not UTF-8 or UTF-16 text; save it as UTF-8`);
  }
}

/**
 * Decodes a data file, guessing its code page. Digits are the same in all, so a wrong guess spoils
 * only names.
 */
export function decodeLoosely(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf-8') return new TextDecoder(encoding).decode(bytes);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb;
  if (hasMark) return new TextDecoder().decode(bytes);
  // A stream is many times slower, but does not mind being cut off within a character.
  return strictUtf8(bytes, false) ?? strictUtf8(bytes, true) ?? codePageOf(bytes).decode(bytes);
}

function strictUtf8(bytes: Uint8Array, stream: boolean): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream });
  } catch {
    return undefined;
  }
}

/** The code page that an XML declaration names, or else Windows-1252. */
function codePageOf(bytes: Uint8Array): { decode(bytes: Uint8Array): string } {
  const western = new TextDecoder('windows-1252');
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(
    western.decode(bytes.subarray(0, 200)),
  );
  try {
    return declared ? new TextDecoder(declared[1]) : western;
  } catch {
    return western;
  }
}

/** A name from a file, as one line that is short enough to keep. */
export function tidyName(text: string): string {
  const line = text.slice(0, 4 * LIMITS.nameLength).replace(/[\p{Cc}\s]+/gu, ' ');
  return line.trim().slice(0, LIMITS.nameLength).trim().toWellFormed();
}

/** A file's name without its folders. */
export function baseName(path: string): string {
  return (
    tidyName(path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)) || 'a file'
  );
}

/**
 * Refuses JSON that is nested so deeply that a recursive reader would overflow its stack. Brackets
 * in strings and comments do not count.
 */
export function checkNesting(json: string, subject: string): void {
  let depth = 0;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = endOfString(json, at);
    else if (character === '/') at = endOfComment(json, at);
    else if (character === ']' || character === '}') depth = Math.max(0, depth - 1);
    else if ((character === '[' || character === '{') && ++depth > LIMITS.nesting) {
      throw new InputError(`${subject} is nested over ${LIMITS.nesting} deep`);
    }
  }
}

/** A string that is never closed ends with its line. */
function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"' && json[at] !== '\n') at += json[at] === '\\' ? 2 : 1;
  return at;
}

function endOfComment(json: string, start: number): number {
  const isBlock = json[start + 1] === '*';
  if (!isBlock && json[start + 1] !== '/') return start;
  const ending = isBlock ? /\*\//g : /[\r\n]/g;
  ending.lastIndex = start + 2;
  return ending.test(json) ? ending.lastIndex - 1 : json.length;
}
